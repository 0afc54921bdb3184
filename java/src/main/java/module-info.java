import org.jspecify.annotations.NullMarked;

/** Thread-level speculation: a sequential loop on several cores, with the sequential result. */
@NullMarked
module dev.hunch {
  requires static org.jspecify;
  // Tells whether C2 is on, and how the JVM was started.
  requires static jdk.management;
  requires static jdk.jfr;

  exports dev.hunch;
}
