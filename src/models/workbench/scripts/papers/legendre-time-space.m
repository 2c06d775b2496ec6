% The L1 formula on a graded mesh, with a Legendre-Galerkin method in space.
% After Wang and Zhang, "A Preconditioner for Galerkin-Legendre Spectral All-at-Once
% System from Time-Space Fractional Diffusion Equation".
% The right side is all ones here, and not the page's.

nt = 16;  % 2:64:log
nx = 16;  % 4:64:log
bandwidth = 3;  % 1:32
grading = 1.8;  % 1:8.5
timeOrder = 0.5;  % 0.05:0.95
spaceOrder = 1.5;  % 1.05:1.95
diffusion = 1;  % 0.01:10:log
finalTime = 1;  % 0.1:10:log

% Time: the lower triangular matrix B. Its weights are written so that no digits cancel.
q = timeOrder;
t = finalTime * ((0:nt) / nt).^grading;
age = max(t(2:end)' - t(1:nt), diff(t));
W = tril(-age.^(1 - q) .* expm1((1 - q) * log1p(-diff(t) ./ age)) ./ (gamma(2 - q) * diff(t)));
B = W - [W(:, 2:nt), zeros(nt, 1)];

% Space: the basis is L_j - L_(j+2), whose Legendre coefficients are the columns of E.
n = nx - 1;
E = eye(nx + 1, n) - [zeros(2, n); eye(n)];
M = E' * diag(2 ./ (2 * (0:nx) + 1)) * E;

% Gauss points and weights for the weight function (1 - x^2)^(-mu).
mu = spaceOrder / 2;
k = 1:nx;
J = diag(sqrt(k .* (k - 2*mu) ./ (4 * (k - mu).^2 - 1)), 1);
[V, X] = eig(J + J');
x = diag(X);
w = sqrt(pi) * gamma(1 - mu) / gamma(1.5 - mu) * V(1, :).^2;

% Left and right derivatives of order mu of each L_j are weighted Jacobi polynomials.
Q = [ones(2 * nx + 2, 1), [x + mu; x - mu], zeros(2 * nx + 2, n)];
for j = 2:nx
    Q(:, j + 1) = ((2*j - 1) * [x; x] .* Q(:, j) - (j - 1 - mu^2 / (j - 1)) * Q(:, j - 1)) / j;
end
Q = Q * diag(cumprod([1 / gamma(1 - mu), k ./ (k - mu)])) * E;
S = Q(1:nx+1, :)' * diag(w) * Q(nx+2:end, :);
K = diffusion * (S + S') / (2 * cos(pi * mu)) .* (mod((1:n)' + (1:n), 2) == 0);

% P keeps a few block diagonals.
allAtOnce = @(T) kron(sparse(T), sparse(M)) + kron(speye(nt), sparse(K));
A = allAtOnce(B);
P = allAtOnce(triu(B, 1 - bandwidth));
