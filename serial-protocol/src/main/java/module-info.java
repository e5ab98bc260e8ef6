/**
 * The serial protocol between a retc host and an actuator. Start at {@link dev.retc.protocol.Link}.
 */
@org.jspecify.annotations.NullMarked
module dev.retc.protocol {
  requires static org.jspecify;
  requires com.fazecast.jSerialComm;

  exports dev.retc.protocol;
}
