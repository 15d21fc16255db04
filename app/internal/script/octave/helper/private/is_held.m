function yes = is_held(id)
%IS_HELD Tell whether something is held under an id.
[~, yes] = held(id);
end
