function roscope_serve()
%ROSCOPE_SERVE Run a user's .m file as a method, until standard input ends.
%   docs/script-protocol.md describes the conversation. What the script prints
%   stands between the messages, and roscope takes it for the log.
prepare_octave();
send_message(struct('type', 'hello', 'protocol', 1));
script = struct('home', pwd(), 'copies', '', 'names', {{}}, 'paths', {{}}, 'count', 0, 'method', []);
c = struct();
events = struct();
while true
  message = receive_message();
  try
    switch message.type
      case 'load'
        script = copy_script(script, message);
        script.method = declared_method(script);
        send_message(struct('type', 'method', 'declaration', script.method.declaration));
      case 'input'
        c = make_case(message);
      case 'events'
        events = decode_table(message.table, message);
      case 'run'
        forget_items(message);
        c.events = events;
        result = run_method(script.method, c, message);
        send_message(struct('type', 'result', 'result', encode_result(result)));
    end
  catch problem
    send_message(describe_error(problem, script));
  end
  if ~strcmp(pwd(), script.home)
    cd(script.home); % the files of the script's working folder would come before all functions
  end
end
end

function m = declared_method(script)
% Calls the script's first function.
name = script.names{1};
usage = ['the file must begin with a function without arguments that declares the method:' newline ...
         '  function m = mine()' newline '  m = roscope.method(@detect, ''roles'', {''ppg''});' newline '  end'];
try
  fits = nargin(name) <= 0 && nargout(name) ~= 0;
catch problem
  if ~isempty(strfind(problem.message, 'parse error'))
    rethrow(problem);
  end
  fits = false; % a file of commands has no nargin
end
if fits
  m = feval(name);
end
if ~fits || ~isstruct(m) || ~isfield(m, 'declaration')
  error('roscope:usage', '%s', usage);
end
end

function result = run_method(m, c, message)
% Calls the declared function with the case, and with the parameters if it takes them.
p = struct();
for i = 1:numel(m.declaration.params)
  param = m.declaration.params{i};
  value = message.values.(param.name);
  if isfield(param, 'choices') && isequal(param.choices, {'false', 'true'})
    value = value == 1;
  elseif isfield(param, 'choices')
    value = param.choices{value + 1};
  end
  p.(param.name) = value;
end
if nargin(m.detect) == 1
  result = m.detect(c);
else
  result = m.detect(c, p);
end
end
