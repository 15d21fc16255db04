function out = run_builtin(name, pairs)
%RUN_BUILTIN Run a built-in method with pairs of a parameter's name and its value.
%   The answer has measures and warnings, and the functions signal, spectra and table of a name.
mlock(); % as in make_case
if mod(numel(pairs), 2) ~= 0 || ~iscellstr(pairs(1:2:end))
  error('roscope:usage', 'after the method''s name come pairs of a parameter''s name and its value');
end
question = struct('type', 'builtin', 'method', name);
question.settings = cellfun(@setting, pairs(1:2:end), pairs(2:2:end), 'UniformOutput', false);
reply = ask_roscope(question);
forget_items(reply);
out.measures = struct();
for measure = list_of(reply.outputs, 'measures')
  value = [measure{1}.value, NaN]; % null is read as []
  out.measures.(measure{1}.name) = value(1);
end
out.warnings = list_of(reply.outputs, 'warnings');
out.signal = @(part) fetch(question, 'signal', part);
out.spectra = @(part) fetch(question, 'spectra', part);
out.table = @(part) fetch(question, 'table', part);
end

function text = setting(name, value)
if islogical(value) && isscalar(value)
  value = mat2str(value);
elseif isnumeric(value) && isscalar(value)
  value = sprintf('%.17g', value);
elseif ~ischar(value)
  error('roscope:usage', 'the value of %s must be one number, true, false or the name of a choice', name);
end
text = [name '=' value];
end

function item = fetch(question, kind, name)
% Returns a signal, spectra or a table. roscope sends only the id of one that is held.
question.type = kind;
question.name = name;
reply = ask_roscope(question);
described = reply.(kind);
array = @(field) reply.arrays{described.(field).block + 1};
if strcmp(kind, 'signal')
  item = decode_signal(described, reply);
elseif is_held(described.id)
  item = held(described.id);
elseif strcmp(kind, 'table')
  item = decode_table(described, reply);
  held(described.id, item);
else
  item = struct('id', described.id, 'time_s', array('time_s'), 'rate_per_min', array('rate_per_min'));
  item.power = reshape(array('power'), numel(item.rate_per_min), numel(item.time_s));
  held(described.id, item);
end
forget_items(reply);
end
