% Leap-frog for the wave equation on the unit square, all steps at once.
% After Lin and Hon, "A block alpha-circulant based preconditioned MINRES method for
% wave equations". A is symmetric and P is positive definite: choose the solver MINRES.

nt = 16;  % 4:64:log
nx = 8;  % 4:32:log
alpha = 1e-4;  % 1e-10:0.9:log
finalTime = 1;  % 0.25:4
varying = 0;  % 0:1:1
coefficientBase = 30;  % 0.3:100:log

m = nx - 1;
n = m^2;
tau = finalTime / nt;
x = (1:m)' / nx;

% The coefficient is a(x) a(y), and L = I + tau^2 K / 2.
a = @(y) 1 + varying * (coefficientBase + sin(y).^2 - 1);
D = nx * spdiags(ones(nx, 1) * [-1 1], -1:0, nx, m);
K1 = D' * spdiags(a(((1:nx)' - 0.5) / nx), 0, nx, nx) * D;
F = spdiags(a(x), 0, m, m);
L = speye(n) + tau^2 / 2 * (kron(K1, F) + kron(F, K1));

% Listing the equations from the last level to the first makes the matrix symmetric.
Z = spdiags(ones(nt, 1), -1, nt, nt);
Y = sparse(1:nt, nt:-1:1, ones(1, nt));
A = kron(Y * (speye(nt) + Z * Z), L) - 2 * kron(Y * Z, speye(n));

% C is the block alpha-circulant with the mean coefficient. The sine transform S and
% a scaled FFT diagonalise it, and P^(-1) = C^(-1/2) Y C^(-1/2) Y.
S1 = sqrt(2 / nx) * sin(pi * (1:m)' * (1:m) / nx);
S = kron(S1, S1);
mu = (2 * nx * sin(pi * x / 2)).^2;
l = 1 + mean(a(x))^2 * tau^2 / 2 * reshape(mu + mu', [], 1);
z = alpha^(1/nt) * exp(-2i * pi * (0:nt-1) / nt);
rootSymbol = sqrt(l * (1 + z.^2) - 2 * z);
d = alpha.^((0:nt-1) / nt);
half = @(U) real(ifft(fft(fliplr(U) .* d, [], 2) ./ rootSymbol, [], 2)) ./ d;
Pinv = @(v) reshape(S * half(half(S * reshape(v, n, nt))), [], 1);

% The solution is exp(growth t) x (1 - x) y (1 - y).
growth = 2 * varying - 1;
arch = x .* (1 - x);
u0 = kron(arch, arch);
flux = varying * sin(2 * x) .* (1 - 2 * x) - 2 * a(x);
f = u0 - kron(flux, F * arch) - kron(F * arch, flux);
B = f * (tau^2 * [0.5, exp(growth * tau * (1:nt-1))]);
B(:, 1:2) = B(:, 1:2) + [(1 + tau * growth) * u0, -L * u0];
b = reshape(fliplr(B), [], 1);
