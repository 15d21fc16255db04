function t = decode_table(table, message)
%DECODE_TABLE Return a message's table as a struct of columns: numbers, or cell arrays of text.
t = struct();
for column = list_of(table, 'columns')
  if isfield(column{1}, 'numbers')
    t.(column{1}.name) = message.arrays{column{1}.numbers.block + 1};
  else
    t.(column{1}.name) = list_of(column{1}, 'texts')';
  end
end
end
