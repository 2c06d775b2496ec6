% A boundary value method of order 6 for two-sided fractional diffusion on (0, 1).
% After Zhou, Zhang and Brugnano, "Preconditioned quasi-compact boundary value methods
% for space-fractional diffusion equations". They precondition from the left.

nt = 12;  % 6:64
nx = 32;  % 4:128:log
theta = 2;  % 0.1:30:log
spaceOrder = 1.5;  % 1.05:1.95
leftDiffusion = 0.6;  % 0:2.5
rightDiffusion = 0.5;  % 0:2.5
finalTime = 1;  % 0.25:8:log

% Space: K u' = J u + F, from three shifted Grunwald formulas.
n = nx - 1;
q = spaceOrder;
g = cumprod([1, 1 - (q + 1) ./ (1:n)]);
w = nx^q * filter([q^2 + 3*q + 2, 8 - 2*q^2, q^2 - 3*q + 2] / 12, 1, g);
W = toeplitz(w(2:nx), [w(2), w(1), zeros(1, n - 2)]);
J = sparse(leftDiffusion * W + rightDiffusion * W');
c = (4 + q - q^2) / 24;
K = spdiags(ones(n, 1) * [c, 1 - 2*c, c], -1:1, n, n);

% Time: the top-order method on levels 0 to nt, with Adams formulas at both ends.
mainA = [-11 -27 27 11] / 60;
mainB = [1 9 9 1] / 20;
startA = [-1, 1, zeros(1, nt - 1)];
startB = [[475 1427 -798 482 -173 27] / 1440, zeros(1, nt - 5)];
band = @(r) toeplitz([r(1), zeros(1, nt - 3)], [r, zeros(1, nt - 3)]);
A0 = [startA; band(mainA); -fliplr(startA)];
B0 = [startB; band(mainB); fliplr(startB)];
At = sparse(A0(:, 2:end));
Bt = sparse(B0(:, 2:end));

tau = finalTime / nt;
A = kron(At, K) - tau * kron(Bt, J);

% The Kronecker product splitting, and Strang's circulant of the main formula.
P = kron(At + theta * Bt, theta * K - tau * J) / (2 * theta);
strang = @(r) sparse(toeplitz([r(3:-1:1), zeros(1, nt - 4), r(4)], [r(3:4), zeros(1, nt - 4), r(1:2)]));
P_strang = kron(strang(mainA), K) - tau * kron(strang(mainB), J);

% The solution is exp(-t) x^4 (1 - x)^4.
x = (0:nx)' / nx;
bump = x.^4 .* (1 - x).^4;
left = @(y) y.^((4:8) - q) * ([1 -4 6 -4 1] .* gamma(5:9) ./ gamma((5:9) - q))';
f = -bump - leftDiffusion * left(x) - rightDiffusion * left(1 - x);
F = c * f(1:n) + (1 - 2*c) * f(2:nx) + c * f(3:end);
u0 = bump(2:nx);
b = tau * kron(B0 * exp(-tau * (0:nt)'), F) + tau * kron(B0(:, 1), J * u0) - kron(A0(:, 1), K * u0);
