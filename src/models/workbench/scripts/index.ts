// Scripts to start from. They use handles and no local functions, which MATLAB and Octave want in different places.

export const CLASSICS: { name: string; description: string; script: string }[] = [
  {
    name: "Strang's and T. Chan's circulants",
    description: "Two circulants for one symmetric Toeplitz matrix.",
    script: `% Two circulants for a symmetric Toeplitz matrix whose diagonals decay like a power.
% G. Strang, "A proposal for Toeplitz matrix calculations" (1986), and
% T. Chan, "An optimal circulant preconditioner for Toeplitz systems" (1988).
n = 128;      % 8:1024:log
decay = 1.1;  % 0.5:3

k = (0:n-1)';
t = (1 + k).^(-decay);
A = toeplitz(t);

% Strang keeps the central diagonals, and wraps them round.
P_strang = toeplitz(t(1 + min(k, n - k)));

% Chan averages each wrapped diagonal, which gives the nearest circulant in the Frobenius norm.
P_chan = toeplitz(((n - k) .* t + k .* t(1 + mod(n - k, n))) / n);
`,
  },
  {
    name: "The τ-matrix",
    description: "A fractional Laplacian, and the matrix near it that the sine transform diagonalises.",
    script: `% The tau-matrix is a symmetric Toeplitz matrix less a Hankel matrix in two corners.
% The sine transform diagonalises it, and it copes with a zero of the symbol.
% D. Bini and F. Di Benedetto, "A new preconditioner for the parallel solution of
% positive definite Toeplitz systems" (1990).
n = 128;      % 8:1024:log
order = 1.5;  % 1.05:1.95

% Fractional centred differences, whose symbol is |2 sin(x/2)|^order.
k = (0:n-2)';
t = gamma(1 + order) / gamma(1 + order/2)^2 * cumprod([1; (k - order/2) ./ (k + 1 + order/2)]);
A = toeplitz(t);

corner = [t(3:n); 0; 0];
P_tau = A - hankel(corner, flipud(corner));
P_strang = toeplitz(t(1 + min(0:n-1, n:-1:1)));
`,
  },
  {
    name: "Grcar's matrix",
    description: "Far from normal: its pseudospectra say more about GMRES than its eigenvalues do.",
    script: `% Grcar's matrix is Toeplitz and far from normal. Look at its pseudospectra.
% J. Grcar, "Operator coefficient methods for linear equations" (1989).
n = 200;    % 10:400
bands = 3;  % 1:8

% Ones on the diagonal and on some bands above it, and -1 below it.
A = spdiags([-ones(n, 1), ones(n, bands + 1)], -1:bands, n, n);
`,
  },
  {
    name: "Helmholtz with a shifted Laplacian",
    description: "A complex system, preconditioned by the same equation with damping.",
    script: `% -u'' - k^2 u = f on (0, 1), with a point source and waves that leave at both ends.
% P is the same operator with damping, which puts the eigenvalues near a circle.
% Y. Erlangga, C. Vuik and C. Oosterlee, "On a class of preconditioners for solving
% the Helmholtz equation" (2004).
n = 200;          % 16:2048:log
wavenumber = 40;  % 2.5:200:log
damping = 0.5;    % 0.01:2:log

h = 1 / (n + 1);
e = ones(n, 1);
K = spdiags([-e 2*e -e], -1:1, n, n);
K = K - sparse([1 n], [1 n], [1 1], n, n) / (1 - 1i * wavenumber * h);   % du/dn = iku
A = K / h^2 - wavenumber^2 * speye(n);
P = K / h^2 - (1 + 1i * damping) * wavenumber^2 * speye(n);

b = zeros(n, 1);
b(round(n / 3)) = 1 / h;
`,
  },
  {
    name: "The α-circulant by FFT",
    description: "A function handle that applies P⁻¹ the fast way, and never forms P.",
    script: `% Backward Euler for u_t + c u_x = nu u_xx on a circle, all steps at once.
% P is alpha-circulant in time and circulant in space, so FFTs invert it.
nx = 32;      % 8:512:log
nt = 8;       % 2:256:log
alpha = 0.1;  % 1e-8:0.9:log
nu = 0.01;    % 1e-4:1:log
c = 1;        % 0:2.5

% The first column of the step length times the spatial matrix.
column = zeros(nx, 1);
column([1 2 nx]) = (nu * nx^2 * [2 -1 -1] + c * nx * [0 -0.5 0.5]) / nt;
K = sparse(toeplitz(column, column([1, nx:-1:2])));
B = speye(nt) - spdiags(ones(nt, 1), -1, nt, nt);
A = kron(B, speye(nx)) + kron(speye(nt), K);

x = (0:nx-1)' / nx;
b = [exp(-100 * (x - 0.3).^2); zeros((nt - 1) * nx, 1)];

% Scaling level k by alpha^(k/nt) turns the alpha-circulant into a circulant.
d = alpha.^((0:nt-1) / nt);
lambda = fft(column) + 1 - alpha^(1/nt) * exp(-2i * pi * (0:nt-1) / nt);
forward = @(U) fft(fft(U, [], 1), [], 2);
back = @(U) real(ifft(ifft(U, [], 1), [], 2));
Pinv = @(v) reshape(back(forward(reshape(v, nx, nt) .* d) ./ lambda) ./ d, [], 1);
`,
  },
];
