package dev.hunch.internal.rewrite.read;

import java.util.regex.Pattern;

/** Detects agents, which may change any class at any time. Thread-safe. */
public final class Agents {
  public static final String REASON =
      "an agent may have changed its class" + ClassFileCheck.OVERRIDE;

  /** How long a negative answer holds. An agent takes far longer to start and change a class. */
  private static final long FRESH_NANOS = 1_000_000;

  /** Set by any thread, and never cleared; volatile. */
  private static volatile boolean hasJavaAgent;

  /** When the last search for an agent ran. Written by any thread; volatile. */
  private static volatile long lookedAt = System.nanoTime() - FRESH_NANOS;

  private Agents() {}

  /**
   * The agents on the command line. This class is slow to load, so it is used only by an analysis,
   * or once an agent has been found.
   */
  private static final class Options {
    /** IntelliJ IDEA's launcher only listens for the IDE's stop signal. */
    private static final Pattern LAUNCHER =
        Pattern.compile("-javaagent:([^=]*[/\\\\])?idea_rt\\.jar(=.*)?");

    static final boolean HAS_LAUNCHER;
    static final boolean HAS_OTHER_AGENT;

    static {
      boolean launcher = false;
      boolean others = false;
      for (String option : Launch.OF_JVM.options()) {
        boolean isAgent =
            option.startsWith("-javaagent")
                || option.startsWith("-agent")
                || option.startsWith("-Xrun");
        boolean isLauncher = isAgent && LAUNCHER.matcher(option).matches();
        launcher |= isLauncher;
        // An argument file that has not been expanded could name an agent.
        others |= (isAgent && !isLauncher) || option.startsWith("@");
      }
      HAS_LAUNCHER = launcher;
      HAS_OTHER_AGENT = others;
    }
  }

  /** Whether there is an agent of any kind, including a debugger. */
  static boolean arePresent() {
    return Options.HAS_OTHER_AGENT || hasJavaAgent();
  }

  /** Whether there is a Java agent, which can attach at any time. Takes tens of nanoseconds. */
  public static boolean hasJavaAgent() {
    long now = System.nanoTime();
    if (!hasJavaAgent && now - lookedAt >= FRESH_NANOS) {
      if (isInstrumented() && !isOnlyLauncher()) {
        hasJavaAgent = true;
      }
      lookedAt = now;
    }
    return hasJavaAgent;
  }

  /** The JVM loads this package for the first Java agent, whether by flag, manifest or attach. */
  @SuppressWarnings("deprecation") // No other method asks the boot loader for one package.
  private static boolean isInstrumented() {
    return Package.getPackage("sun.instrument") != null;
  }

  private static boolean isOnlyLauncher() {
    // The manifest of a jar that is launched can start an agent too.
    String path = System.getProperty("java.class.path", "");
    boolean runsJar =
        !path.isEmpty() && System.getProperty("sun.java.command", "").startsWith(path);
    return Options.HAS_LAUNCHER && !Options.HAS_OTHER_AGENT && !runsJar && !wasAttachedTo();
  }

  /** The JVM starts its Attach Listener when a tool first attaches; on Windows, at start-up. */
  private static boolean wasAttachedTo() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads = new Thread[2 * root.activeCount()];
    boolean any = false;
    for (int i = root.enumerate(threads, false) - 1; i >= 0; i--) {
      any |= threads[i].getName().equals("Attach Listener");
    }
    return any && !System.getProperty("os.name", "").startsWith("Windows");
  }
}
