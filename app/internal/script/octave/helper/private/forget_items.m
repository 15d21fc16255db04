function forget_items(message)
%FORGET_ITEMS Drop the held signals, spectra and tables that a message says to forget.
for id = list_of(message, 'forget')
  held(id{1}, {});
end
end
