function send_message(message)
%SEND_MESSAGE Write a struct as a message.
%   A cell array is a list, and a struct with the one field binary_array is sent in binary.
[text, arrays] = encode(message, {});
lengths = encode(num2cell(cellfun(@numel, arrays)), {});
fwrite(stdout, [char(30) 'roscope {"blocks":' lengths ',' text(2:end) newline]);
for i = 1:numel(arrays)
  fwrite(stdout, typecast(arrays{i}, 'uint8'));
end
fflush(stdout);
end

function [text, arrays] = encode(value, arrays)
% Returns a value as JSON, and adds its binary arrays. jsonencode would write 1e-20 as 0.
if isstruct(value) && isfield(value, 'binary_array')
  text = sprintf('{"block":%d}', numel(arrays));
  arrays{end + 1} = value.binary_array;
elseif isstruct(value)
  parts = fieldnames(value)';
  for i = 1:numel(parts)
    [part, arrays] = encode(value.(parts{i}), arrays);
    parts{i} = ['"' parts{i} '":' part];
  end
  text = ['{' strjoin(parts, ',') '}'];
elseif ischar(value) || islogical(value) || iscellstr(value)
  text = jsonencode(reshape(value, 1, []));
elseif iscell(value)
  parts = cell(1, numel(value));
  for i = 1:numel(value)
    [parts{i}, arrays] = encode(value{i}, arrays);
  end
  text = ['[' strjoin(parts, ',') ']'];
elseif isfinite(value)
  text = sprintf('%.17g', value);
else
  text = 'null';
end
end
