% Find the source f of the heat equation on (0, pi) from its final state.
% After Jiang, Liu and Wang, "A direct parallel-in-time quasi-boundary value method for
% inverse space-dependent source problems". Their solver is direct, so Pinv is the inverse
% of A, and any iteration after the first is due to round-off in the eigenvectors V.

nt = 16;  % 2:128:log
nx = 32;  % 2:128:log
regularization = 1e-4;  % 1e-10:1:log
shift = 100;  % 0.5:1e5:log
finalTime = 1;  % 0.05:5:log

levels = nt + 1;
tau = finalTime / nt;
e = ones(nx, 1);
K = ((nx + 1) / pi)^2 * spdiags([-e 2*e -e], -1:1, nx, nx);

% The unknowns are f and then the levels. The first row of B is the penalised final
% condition, and the others are backward Euler.
B = [shift, zeros(1, nt - 1), 1 / regularization; -ones(nt, 1), (eye(nt) - diag(ones(nt - 1, 1), -1)) / tau];
A = kron(sparse(B), speye(nx)) + kron(speye(nt + 1), K);

% V diagonalises B, and the sine transform S diagonalises K.
[V, D] = eig(B);
W = inv(V);
x = pi * (1:nx)' / (nx + 1);
S = sqrt(2 / (nx + 1)) * sin(x * (1:nx));
mu = (2 * (nx + 1) / pi * sin(x / 2)).^2;
Pinv = @(v) reshape(S * real(((S * reshape(v, nx, nt + 1) * W.') ./ (mu + diag(D).')) * V.'), [], 1);

% The final state of the source x (pi - x) sin(4 x), by Crank-Nicolson, without the page's noise.
response = (1 - ((2 - tau * mu) ./ (2 + tau * mu)).^nt) ./ mu;
final = S * (response .* (S * (x .* (pi - x) .* sin(4 * x))));
b = [final / regularization; zeros(nt * nx, 1)];
