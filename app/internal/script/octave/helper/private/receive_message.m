function message = receive_message()
%RECEIVE_MESSAGE Read a message, with its binary arrays as columns in the cell array message.arrays.
%   If roscope has gone, the program ends.
% fgetl would wait for the byte after the line's end.
line = fscanf(stdin, '%[^\n]', 1);
if isempty(fread(stdin, 1))
  exit(0);
end
message = jsondecode(line(find(line == '{', 1):end));
lengths = field_or(message, 'blocks', []);
message.arrays = cell(1, numel(lengths));
for i = 1:numel(lengths)
  message.arrays{i} = zeros(0, 1);
  if lengths(i) > 0
    message.arrays{i} = fread(stdin, lengths(i), 'double');
  end
end
end
