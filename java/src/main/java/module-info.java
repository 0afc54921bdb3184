import org.jspecify.annotations.NullMarked;

/** Thread-level speculation: a sequential loop on several cores, with the sequential result. */
@NullMarked
module dev.hunch {
  requires static org.jspecify;
  // Tells whether C2 is on, and whether an agent may have changed classes.
  requires jdk.management;
  requires jdk.jfr;

  exports dev.hunch;
}
