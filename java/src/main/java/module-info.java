import org.jspecify.annotations.NullMarked;

/** Thread-level speculation: a sequential loop on several cores, with the sequential result. */
@NullMarked
module dev.hunch {
  requires static org.jspecify;
  // Tells whether C2 is there and whether an agent is; without it the cautious choice is made.
  requires static jdk.management;

  exports dev.hunch;
}
