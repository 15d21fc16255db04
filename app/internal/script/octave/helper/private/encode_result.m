function encoded = encode_result(result)
%ENCODE_RESULT Return the struct that a method has returned in the form of the protocol.
%   It checks kinds and shapes; roscope checks lengths and values.
known = {'time_s', 'state', 'pulse_rate_per_min', 'reason', 'window_s', ...
         'signals', 'spectra', 'marks', 'tables', 'measures', 'warnings'};
check_struct(result, 'the result');
encoded = struct();
for field = fieldnames(result)'
  name = field{1};
  value = result.(name);
  what = ['the result''s ' name];
  switch name
    case {'time_s', 'pulse_rate_per_min'}
      encoded.(name) = numbers(value, what);
    case 'state'
      if islogical(value)
        value = 2 * value; % true is the state "pulse"
      end
      encoded.(name) = numbers(value, what);
    case {'reason', 'warnings'}
      encoded.(name) = texts(value, what);
    case 'window_s'
      encoded.(name) = number(value, what);
    case 'signals'
      encoded.(name) = named(value, name, @encode_signal);
    case 'spectra'
      encoded.(name) = named(value, name, @encode_spectra);
    case 'marks'
      encoded.(name) = named(value, name, @(times, what) struct('time_s', numbers(times, what)));
    case 'tables'
      encoded.(name) = named(value, name, @(t, what) struct('columns', {named(t, what, @encode_column)}));
    case 'measures'
      encoded.(name) = named(value, name, @(x, what) struct('value', number(x, what)));
    otherwise
      error('roscope:usage', 'the result has the field %s, and may have only %s', name, strjoin(known, ', '));
  end
end
end

function list = named(parts, what, encode)
% Returns a list with an item for each field of a struct, under the field's name.
check_struct(parts, what);
names = fieldnames(parts)';
list = cell(size(names));
for i = 1:numel(names)
  list{i} = encode(parts.(names{i}), [what '.' names{i}]);
  list{i}.name = names{i};
end
end

function encoded = encode_signal(s, what)
if ~isstruct(s)
  encoded = struct('samples', numbers(s, what));
  return
end
check_struct(s, what, {'samples', 'rate_hz'});
encoded.rate_hz = number(s.rate_hz, [what '.rate_hz']);
encoded.start_s = number(field_or(s, 'start_s', 0), [what '.start_s']);
encoded.unit = field_or(s, 'unit', '');
if ~ischar(encoded.unit)
  error('roscope:usage', '%s.unit must be text, and is %s', what, describe(encoded.unit));
end
if ~isempty(s.samples) && is_unchanged(s, s.samples)
  encoded.id = s.id;
else
  encoded.samples = numbers(s.samples, [what '.samples']);
end
end

function encoded = encode_spectra(s, what)
check_struct(s, what, {'time_s', 'rate_per_min', 'power'});
if is_unchanged(s, s)
  encoded.id = s.id;
  return
end
if ~isequal(size(s.power), [numel(s.rate_per_min), numel(s.time_s)])
  error('roscope:usage', '%s.power is %s, and must have a row for each of the %d rates and a column for each of the %d times', ...
        what, describe(s.power), numel(s.rate_per_min), numel(s.time_s));
end
encoded.time_s = numbers(s.time_s, [what '.time_s']);
encoded.rate_per_min = numbers(s.rate_per_min, [what '.rate_per_min']);
encoded.power = numbers(s.power(:), [what '.power']);
end

function yes = is_unchanged(s, content)
% Tells whether s came from roscope and its content is unchanged, so that its id is enough.
id = field_or(s, 'id', []);
yes = isnumeric(id) && isscalar(id) && is_held(id) && is_same(held(id), content);
end

function yes = is_same(a, b)
% Compares arrays of doubles, or structs of them, as isequaln does. Without NaN that takes one pass.
if isstruct(a) && isstruct(b) && isequal(fieldnames(a), fieldnames(b))
  yes = all(cellfun(@is_same, struct2cell(a), struct2cell(b)));
else
  yes = isa(a, 'double') && isa(b, 'double') && isequal(size(a), size(b)) && (all(a(:) == b(:)) || isequaln(a, b));
end
end

function encoded = encode_column(column, what)
if iscell(column) || ischar(column)
  encoded.texts = texts(column, what);
else
  encoded.numbers = numbers(column, what);
end
end

function array = numbers(x, what)
if ~(isnumeric(x) || islogical(x)) || ~isreal(x) || ~(isvector(x) || isempty(x))
  error('roscope:usage', '%s must be a row or a column of real numbers, and is %s', what, describe(x));
end
array.binary_array = full(double(x(:)));
end

function x = number(x, what)
if ~(isnumeric(x) || islogical(x)) || ~isreal(x) || ~isscalar(x)
  error('roscope:usage', '%s must be one real number, and is %s', what, describe(x));
end
x = double(x);
end

function list = texts(x, what)
if ischar(x)
  x = cellstr(x);
elseif iscell(x)
  x(cellfun('isempty', x)) = {''}; % cell(n, 1) begins with []
end
if ~iscellstr(x)
  error('roscope:usage', '%s must be a cell array of text, and is %s', what, describe(x));
end
list = x;
end

function check_struct(s, what, needed)
if isstruct(s) && ~isscalar(s)
  error('roscope:usage', '%s is %s, and must be one struct; in struct(...), put a cell array in double braces', what, describe(s));
elseif ~isstruct(s)
  error('roscope:usage', '%s must be a struct, and is %s', what, describe(s));
elseif nargin > 2 && ~all(isfield(s, needed))
  error('roscope:usage', '%s must have the fields %s', what, strjoin(needed, ', '));
end
end

function text = describe(x)
% Returns words such as "a 3x2 double".
kind = class(x);
if isnumeric(x) && ~isreal(x)
  kind = ['complex ' kind];
end
lengths = sprintf('%dx', size(x));
text = ['a ' lengths(1:end - 1) ' ' kind];
end
