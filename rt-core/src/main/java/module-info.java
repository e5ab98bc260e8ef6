/** Rollout event-triggered control in real time. Start at {@link dev.retc.core.Controller}. */
@org.jspecify.annotations.NullMarked
module dev.retc.core {
  requires static org.jspecify;

  exports dev.retc.core;
}
