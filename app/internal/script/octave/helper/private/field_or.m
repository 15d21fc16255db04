function value = field_or(s, name, fallback)
%FIELD_OR Return a field of a struct, or the fallback if it has none of that name.
value = fallback;
if isfield(s, name)
  value = s.(name);
end
end
