% The Sinc-Nystrom method for y' = K y + g, on 2 * halfCount + 1 points in time.
% After Liu and Wu, "Parallel-in-time preconditioners for the Sinc-Nystrom method".

halfCount = 8;  % 1:32
nx = 4;  % 2:32:log
omega = 0.1;  % 1e-10:1:log
finalTime = 2;  % 0.25:8:log
stripWidth = 1.5;  % 0.3:3
decayRate = 1;  % 0.25:1
wave = 1;  % 0:1:1
dimension = 2;  % 1:2

% Time: the Sinc points t, their weights, and the skew-symmetric matrix of Si(pi k) / pi.
nt = 2 * halfCount + 1;
h = sqrt(pi * stripWidth / (decayRate * halfCount));
s = 1 ./ (1 + exp(-h * (-halfCount:halfCount)'));
t = finalTime * s;
D = diag(h * finalTime * s .* flipud(s));
si = [0, cumsum(arrayfun(@(k) quadgk(@(y) sin(pi * y) ./ (pi * y), k - 1, k), 1:nt-1))];
S = toeplitz(si, -si);
J = @(w) (S + (1 - w) / 2) * D;   % J(0) integrates from 0 to each point

% Space: the Laplacian on (0, pi) or its square, a shape X, and its true Laplacian LX.
e = ones(nx, 1);
K = ((nx + 1) / pi)^2 * spdiags([e -2*e e], -1:1, nx, nx);
x = pi * (1:nx)' / (nx + 1);
X = x .* (pi - x);
LX = -2 * e;
if dimension == 2
    K = kron(K, speye(nx)) + kron(speye(nx), K);
    LX = kron(LX, X) + kron(X, LX);
    X = kron(X, X);
end

% The solution is log(1 + t) X for the wave, with its velocity beside it, and exp(-t) X for heat.
if wave
    K = kron(sparse([0 1; 0 0]), speye(numel(X))) + kron(sparse([0 0; 1 0]), K);
    b = kron(1 - J(0) * (1 + t).^-2, [0 * X; X]) - kron(J(0) * log(1 + t), [0 * X; LX]);
else
    b = kron(ones(nt, 1), X) - kron(J(0) * exp(-t), X + LX);
end

% P differs from A by a matrix of rank one in time.
A = speye(numel(b)) - kron(sparse(J(0)), K);
P = speye(numel(b)) - kron(sparse(J(omega)), K);
