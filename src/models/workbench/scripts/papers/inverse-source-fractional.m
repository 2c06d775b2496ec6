% Find the source f of a time-space fractional diffusion equation from its final state.
% After Majumdar, Serra-Capizzano and Sormani, "Block triangular preconditioning for
% inverse source problems in time-space fractional diffusion equations".
% They precondition from the left.

nt = 10;  % 1:32
nx = 50;  % 4:128:log
regularization = 0.005;  % 1e-8:1:log
timeOrder = 0.5;  % 0.05:0.95
spaceOrder = 1.5;  % 1.05:2
finalTime = 1;  % 0.25:4:log

levels = nt + 1;

% Space: fractional centred differences on (0, pi).
g = spaceOrder;
k = (0:nx-2)';
w = gamma(1 + g) / gamma(1 + g/2)^2 * cumprod([1; (k - g/2) ./ (k + 1 + g/2)]);
x = pi * (1:nx)' / (nx + 1);
xL = sparse(diag(x) * toeplitz(((nx + 1) / pi)^g * w));

% Time: the L1 formula, scaled to a unit diagonal.
t = finalTime * (1:nt)' / nt;
E = tril(toeplitz(diff([0; diff((0:nt)'.^(1 - timeOrder))])));
eta = (finalTime / nt)^timeOrder * gamma(2 - timeOrder);

% K is the forward problem, with the coefficients t exp(x) and t^2 x. N spreads the source
% over the levels, J picks the last level, and R is the penalty.
K = kron(sparse(diag(t) * E), sparse(diag(exp(x)))) + eta * kron(sparse(diag(t.^2)), xL);
N = eta * kron(sparse(t.^2), speye(nx));
J = kron(sparse(1, nt, 1, 1, nt), speye(nx));
R = regularization * finalTime^2 * xL;
A = [K, -N; J, R];
P = [K, sparse(nt * nx, nx); J, R];

% The final state of the source x sin(x), without the page's noise.
b = [zeros(nt * nx, 1); J * (K \ (N * (x .* sin(x))))];
