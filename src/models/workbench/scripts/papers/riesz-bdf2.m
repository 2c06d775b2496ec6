% BDF2 for a Riesz fractional diffusion equation on (0, 1), all steps at once.
% After Gu, Zhao, Zhao, Carpentieri and Huang, "A note on parallel preconditioning
% for the all-at-once solution of Riesz fractional diffusion equations".

nt = 16;  % 4:128:log
nx = 32;  % 4:128:log
alpha = 0.01;  % 1e-10:1:log
spaceOrder = 1.5;  % 1.05:2
diffusion = 0.01;  % 1e-6:1:log
finalTime = 1;  % 0.25:4

n = nx - 1;
tau = finalTime / nt;

% Space: fractional centred differences, and the tau-matrix that is near them.
g = spaceOrder;
k = (0:n-2)';
w = gamma(1 + g) / gamma(1 + g/2)^2 * cumprod([1; (k - g/2) ./ (k + 1 + g/2)]);
w = diffusion * tau * nx^g * w;
K = toeplitz(w);
corner = [w(3:n); 0; 0];
Ktau = K - hankel(corner, flipud(corner));

% Time: Z(a) shifts down by one level, with a in its corner. The first step is backward Euler.
Z = @(a) sparse([2:nt, 1], 1:nt, [ones(1, nt - 1), a], nt, nt);
C = @(a) 1.5 * speye(nt) - 2 * Z(a) + 0.5 * Z(a) * Z(a);
B = C(0);
B(1, 1) = 1;

allAtOnce = @(T, S) kron(T, speye(n)) + kron(speye(nt), sparse(S));
A = allAtOnce(B, K);
P = allAtOnce(C(alpha), Ktau);
P_exact = allAtOnce(C(alpha), K);
P_circulant = allAtOnce(C(1), Ktau);

% The solution is a multiple of exp(t) x^3 (1 - x)^3.
x = (1:n)' / nx;
u0 = 15 * (1 + g/4) * x.^3 .* (1 - x).^3;
left = @(y) 15 * (1 + g/4) * y.^((3:6) - g) * ([1 -3 3 -1] .* gamma(4:7) ./ gamma((4:7) - g))';
f = u0 + diffusion * (left(x) + left(1 - x)) / (2 * cos(pi * g/2));
b = kron(tau * exp(tau * (1:nt)'), f) + kron([1; -0.5; zeros(nt - 2, 1)], u0);
