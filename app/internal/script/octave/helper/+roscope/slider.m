function s = slider(default, least, greatest, varargin)
%SLIDER Declare a number that the user can change.
%   S = roscope.slider(DEFAULT, LEAST, GREATEST, NAME, VALUE, ...) is a parameter for roscope.method.
%
%   'label', 'unit', 'help'  text for the window
%   'whole'                  true allows whole numbers only
%   'log'                    true makes the slider logarithmic
is_number = @(x) isnumeric(x) && isscalar(x) && isreal(x) && isfinite(x);
if nargin < 3 || ~all(cellfun(is_number, {default, least, greatest}))
  error('roscope:usage', 'roscope.slider takes three finite numbers: the default, the least and the greatest');
end
if mod(numel(varargin), 2) ~= 0 || ~iscellstr(varargin(1:2:end))
  error('roscope:usage', 'after its three numbers, roscope.slider takes pairs of a name and a value');
end
s = struct('default', default, 'least', least, 'greatest', greatest);
for i = 1:2:numel(varargin)
  [name, value] = varargin{i:i + 1};
  if any(strcmp(name, {'label', 'unit', 'help'})) && ischar(value)
    s.(name) = value;
  elseif any(strcmp(name, {'whole', 'log'})) && isscalar(value) && (islogical(value) || isnumeric(value))
    s.(name) = logical(value);
  else
    error('roscope:usage', ['roscope.slider cannot take this "%s": ' ...
                            'label, unit and help are text, and whole and log are true or false'], name);
  end
end
end
