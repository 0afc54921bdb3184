package dev.hunch.internal.rewrite.read;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.RuntimeMXBean;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.Set;

/** Whether a class file can be trusted to be the class that is running. */
public final class Freshness {
  private static final String OVERRIDE = " (hunch.specialize=on overrides this)";

  private Freshness() {}

  /**
   * Passes classes if nothing suggests that they have changed.
   *
   * @throws Declined if the file of one of these classes may differ from the class
   */
  public static void require(Set<Class<?>> types) throws Declined {
    for (Class<?> type : types) {
      Optional<String> doubt = doubtAbout(type);
      if (doubt.isPresent()) {
        throw new Declined(doubt.get());
      }
    }
  }

  private static Optional<String> doubtAbout(Class<?> type) {
    RuntimeMXBean jvm = ManagementFactory.getRuntimeMXBean();
    for (String argument : jvm.getInputArguments()) {
      if (argument.startsWith("-javaagent") || argument.startsWith("-agent")) {
        return Optional.of("an agent may have changed its class" + OVERRIDE);
      }
    }
    try {
      return changedAt(type) > jvm.getStartTime()
          ? Optional.of("the file of " + type.getName() + " changed after the JVM began" + OVERRIDE)
          : Optional.empty();
    } catch (IOException | URISyntaxException | IllegalArgumentException e) {
      return Optional.of("the file of " + type.getName() + " cannot be checked" + OVERRIDE);
    }
  }

  /** Zero for a class that does not come from a file, as in source-launch mode. */
  private static long changedAt(Class<?> type) throws IOException, URISyntaxException {
    URL url = type.getResource(ClassFiles.resourceOf(type));
    if (url != null
        && url.getProtocol().equals("jar")
        && url.openConnection() instanceof JarURLConnection jar) {
      url = jar.getJarFileURL();
    }
    if (url == null || !url.getProtocol().equals("file")) {
      return 0;
    }
    Path file = Path.of(url.toURI());
    // Builds can backdate a file's modification time, but not the time its status changed.
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    return ((FileTime) Files.getAttribute(file, unix ? "unix:ctime" : "lastModifiedTime"))
        .toMillis();
  }
}
