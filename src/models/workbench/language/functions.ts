// What scripts in this field call, and the interpreter lacks.

/** The page draws its own figures, and waits for nobody. */
export const IGNORED = `figure plot plot3 semilogx semilogy loglog scatter spy surf mesh contour contourf imagesc pcolor
bar stem histogram subplot tiledlayout nexttile hold grid box axis xlim ylim zlim xlabel ylabel zlabel title sgtitle
legend text colorbar colormap shading view xline yline set gca gcf clf close drawnow shg format more pause`.split(/\s/);

export const REFUSED =
  `fopen fileread load save saveas print readmatrix writematrix csvread dlmread dir ls cd pwd delete
mkdir rmdir addpath run system unix dos getenv setenv webread websave urlread input keyboard`.split(/\s/);

/** Built-ins that take no sparse matrix, and whether their result is then sparse again. */
export const MADE_FULL: Record<string, boolean> = {
  circshift: true,
  toeplitz: true,
  fft: false,
  ifft: false,
  expm: false,
  rot90: true,
  sort: true,
};

const alongColumns = (name: string, body: string) => `y = ${name}(x, n)
x = full(x); flat = size(x, 1) == 1;
if flat, x = x.'; end
if nargin < 2, n = size(x, 1); end
m = size(x, 2); x = [x(1:min(n, end), :); zeros(max(0, n - size(x, 1)), m)];
${body}
if isreal(x), y = real(y); end
if flat, y = y.'; end`;

const SINES = "y = fft([zeros(1, m); x; zeros(1, m); -x(n:-1:1, :)]); y = 0.5i * y(2:n+1, :);";
const WEIGHTS = "w = sqrt(2 / n) * exp(-0.5i * pi * (0:n-1)' / n); w(1) = sqrt(1 / n);";

/** The text of each, between `function` and `end`. */
export const FUNCTIONS: Record<string, string> = {
  dst: alongColumns("dst", SINES),
  idst: alongColumns("idst", `${SINES} y = y * (2 / (n + 1));`),
  dct: alongColumns("dct", `${WEIGHTS} y = fft([x; x(n:-1:1, :)]); y = 0.5 * w .* y(1:n, :);`),
  idct: alongColumns(
    "idct",
    `${WEIGHTS} y = (fft([w .* x; zeros(n, m)]) + 2 * n * ifft([conj(w) .* x; zeros(n, m)])) / 2; y = y(1:n, :);`,
  ),
  dftmtx: "F = dftmtx(n)\nF = fft(eye(n));",
  dctmtx: "C = dctmtx(n)\nC = dct(eye(n));",
  fft2: "y = fft2(x)\ny = fft(fft(x, [], 1), [], 2);",
  ifft2: "y = ifft2(x)\ny = ifft(ifft(x, [], 1), [], 2);",
  fftn: "x = fftn(x)\nfor d = 1:ndims(x), x = fft(x, [], d); end",
  ifftn: "x = ifftn(x)\nfor d = 1:ndims(x), x = ifft(x, [], d); end",
  hankel: `H = hankel(c, r)
if nargin < 2, r = zeros(size(c)); end
c = full(c(:)); r = full(r(:)); v = [c; r(2:end)];
H = reshape(v((1:numel(c))' + (0:numel(r)-1)), numel(c), numel(r));`,
  hilb: "H = hilb(n)\nH = 1 ./ ((1:n)' + (0:n-1));",
  vander: "V = vander(v)\nV = v(:) .^ (numel(v)-1:-1:0);",
  // Denman and Beavers' iteration, which needs no eigenvectors. It is turned off the negative axis where need be.
  sqrtm: `X = sqrtm(A)
A = full(A);
if norm(A - A', 1) <= 1e-14 * norm(A, 1)
  [V, D] = eig((A + A') / 2); X = V * diag(sqrt(real(diag(D)))) * V'; return
end
turn = 1; z = eig(A); onAxis = real(z) < 0 & abs(imag(z)) < 1e-12 * abs(z);
if any(onAxis), turn = exp(-0.5i * min([1; pi + angle(z(~onAxis))])); end
scale = norm(A, 1); X = A * turn / scale; Y = eye(size(A));
for k = 1:100
  next = (X + inv(Y)) / 2; Y = (Y + inv(X)) / 2; change = norm(next - X, 1); X = next;
  if change <= 1e-10 * norm(X, 1), X = X * sqrt(scale) / sqrt(turn); return; end
end
error('sqrtm found no square root: the matrix is singular, or nearly so');`,
  gallery: `A = gallery(name, varargin)
v = varargin; n = v{1}; given = numel(v);
switch name
  case 'circul'
    if isscalar(n), n = 1:n; end
    r = full(n(:).'); A = toeplitz([r(1), r(end:-1:2)], r);
  case 'grcar'
    k = 3; if given > 1, k = v{2}; end
    A = tril(triu(ones(n)), k) - diag(ones(n - 1, 1), -1);
  case 'tridiag'
    if given == 1, v = {n, -1, 2, -1}; end
    if given ~= 3, v = {v{2} * ones(n - 1, 1), v{3} * ones(n, 1), v{4} * ones(n - 1, 1)}; end
    n = numel(v{2}); A = spdiags([[v{1}(:); 0], v{2}(:), [0; v{3}(:)]], -1:1, n, n);
  case 'poisson'
    T = gallery('tridiag', n); A = kron(speye(n), T) + kron(T, speye(n));
  case 'toeppen'
    d = [1 -10 0 10 1]; for k = 2:given, d(k - 1) = v{k}; end
    A = spdiags(ones(n, 1) * d, -2:2, n, n);
  case 'jordbloc'
    z = 1; if given > 1, z = v{2}; end
    A = z * eye(n) + diag(ones(n - 1, 1), 1);
  case 'kms'
    z = 0.5; if given > 1, z = v{2}; end
    A = triu(z .^ abs((1:n)' - (1:n))); A = A + triu(A, 1)';
  case 'minij'
    A = min((1:n)' * ones(1, n), ones(n, 1) * (1:n));
  case 'lehmer'
    A = (1:n)' ./ (1:n); A = min(A, A');
  case 'parter'
    A = 1 ./ ((1:n)' - (1:n) + 0.5);
  otherwise
    error('gallery has circul, grcar, jordbloc, kms, lehmer, minij, parter, poisson, toeppen and tridiag, but not %s', name);
end`,
  // Without fill, by rows: each is updated only where it has entries.
  ilu: `[L, U, P] = ilu(A, options)
if nargin > 1 && isfield(options, 'type') && ~strcmp(options.type, 'nofill'), error('ilu has only the type nofill'); end
n = size(A, 1); [j, i, v] = find(A.'); last = cumsum(accumarray(i, 1, [n 1])); first = [1; last(1:end-1) + 1];
pivot = find(i == j); place = zeros(n, 1);
if numel(pivot) < n, error('ilu met a zero on the diagonal'); end
for r = 1:n
  own = first(r):last(r); place(j(own)) = own;
  for p = first(r):pivot(r)-1
    k = j(p); v(p) = v(p) / v(pivot(k));
    for q = pivot(k)+1:last(k)
      t = place(j(q));
      if t > 0, v(t) = v(t) - v(p) * v(q); end
    end
  end
  place(j(own)) = 0;
end
F = sparse(i, j, v, n, n); P = speye(n); L = tril(F, -1) + P; U = triu(F);
if nargout < 2, L = F; end`,
  ichol: `L = ichol(A, options)
if nargin < 2, options = struct(); end
[L, U] = ilu(tril(A) + tril(A, -1)', options); d = real(full(diag(U)));
if any(d <= 0), error('ichol met a pivot that is not positive'); end
L = L * spdiags(sqrt(d), 0, numel(d), numel(d));`,
  filter: `y = filter(b, a, x)
flat = size(x, 1) == 1;
if flat, x = x.'; end
n = size(x, 1); band = @(c) spdiags(ones(n, 1) * c(:).', 0:-1:1-numel(c), n, n);
y = full(band(a) \\ (band(b) * x));
if flat, y = y.'; end`,
  spones: "S = spones(A)\n[i, j] = find(A); S = sparse(i, j, 1, size(A, 1), size(A, 2));",
  spfun: "S = spfun(f, A)\n[i, j, v] = find(A); S = sparse(i, j, feval(f, v), size(A, 1), size(A, 2));",
  condest: "c = condest(A)\nA = full(A); c = norm(A, 1) * norm(inv(A), 1);",
  normest: "s = normest(A, varargin)\ns = norm(full(A));",
  orth: "Q = orth(A)\n[Q, ~, ~] = svd(full(A)); Q = Q(:, 1:rank(full(A)));",
  issymmetric: "t = issymmetric(A)\nt = size(A, 1) == size(A, 2) && nnz(A - A.') == 0;",
  ishermitian: "t = ishermitian(A)\nt = size(A, 1) == size(A, 2) && nnz(A - A') == 0;",
  isdiag: "t = isdiag(A)\nt = nnz(A) == nnz(diag(A));",
  integral: "q = integral(f, a, b, varargin)\nq = quadgk(f, a, b, varargin{:});",
  sinc: "y = sinc(x)\ny = sin(pi * x) ./ (pi * x); y(x == 0) = 1;",
  cputime: "t = cputime()\nt = 86400 * now;",
  printf: "printf(varargin)\nfprintf(varargin{:});",
  display: "display(x)\ndisp(x);",
  clearvars: "clearvars(varargin)",
};
