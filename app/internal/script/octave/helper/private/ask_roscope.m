function reply = ask_roscope(question)
%ASK_ROSCOPE Send a question and return the reply. A refusal or a cancel is an error.
send_message(question);
reply = receive_message();
switch reply.type
  case 'refused'
    error('roscope:refused', '%s', reply.text);
  case 'cancel'
    error('roscope:cancelled', 'the run is cancelled');
end
end
