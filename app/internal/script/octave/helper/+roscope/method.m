function m = method(detect, varargin)
%METHOD Declare a function as a method of roscope.
%   M = roscope.method(@DETECT, NAME, VALUE, ...) is what a script's first function returns.
%   roscope then calls RESULT = DETECT(C, P), with the case C and a struct P of the parameters.
%
%   'roles'     the channels that it needs, such as {'ppg', 'tti|accel'}; | means "or"
%   'optional'  the roles that it uses if they are there
%   'title'     its name in the window
%   'summary'   a sentence on what it does
%
%   Any other NAME is a parameter. Its VALUE is a roscope.slider, a cell array of
%   choices of which the first is the default, or true or false for a switch.
if nargin < 1 || ~isa(detect, 'function_handle')
  error('roscope:usage', 'the first argument of roscope.method must be a function handle, such as @detect');
end
if mod(numel(varargin), 2) ~= 0 || ~iscellstr(varargin(1:2:end))
  error('roscope:usage', 'after the function, roscope.method takes pairs of a name and a value');
end
m = struct('detect', detect, 'declaration', struct('needs', {{}}, 'params', {{}}));
for i = 1:2:numel(varargin)
  [name, value] = varargin{i:i + 1};
  switch name
    case {'roles', 'optional'}
      m.declaration.needs = [m.declaration.needs, needs(name, value)];
    case {'title', 'summary'}
      if ~ischar(value)
        error('roscope:usage', '%s must be text', name);
      end
      m.declaration.(name) = value;
    otherwise
      m.declaration.params{end + 1} = parameter(name, value);
  end
end
end

function list = needs(name, roles)
if ~ischar(roles) && ~iscellstr(roles)
  error('roscope:usage', '%s must be a cell array of roles, such as {''ppg''}', name);
end
need = @(role) struct('roles', {strtrim(strsplit(role, '|'))}, 'optional', strcmp(name, 'optional'));
list = cellfun(need, reshape(cellstr(roles), 1, []), 'UniformOutput', false);
end

function p = parameter(name, value)
if ~isvarname(name)
  error('roscope:usage', '"%s" cannot name a parameter: use letters, digits and _', name);
elseif isstruct(value) && isscalar(value) && isfield(value, 'greatest')
  p = value;
elseif islogical(value) && isscalar(value)
  p = struct('default', double(value), 'choices', {{'false', 'true'}});
elseif iscellstr(value) && ~isempty(value)
  p = struct('default', 0, 'choices', {value});
else
  error('roscope:usage', ['the parameter %s must be roscope.slider(default, least, greatest), ' ...
                          'a cell array of choices, true or false'], name);
end
p.name = name;
end
