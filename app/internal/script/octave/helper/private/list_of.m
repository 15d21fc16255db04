function items = list_of(s, name)
%LIST_OF Return a list in a message as a row of cells, whichever form jsondecode gave it.
items = field_or(s, name, {});
if ~iscell(items)
  items = num2cell(items);
end
items = reshape(items, 1, []);
end
