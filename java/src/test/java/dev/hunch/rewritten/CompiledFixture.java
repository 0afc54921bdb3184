package dev.hunch.rewritten;

import dev.hunch.IntAction;
import dev.hunch.hazards.Jdk;
import dev.hunch.testing.Hunches;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * For bodies that are compiled while the tests run. Each is made by a static method that takes the
 * arrays {@code x}, {@code bin} and {@code sums} of the {@link Data}.
 */
abstract class CompiledFixture extends RewrittenFixture {
  CompiledFixture() {
    // Hunch does not otherwise trust a class file that is newer than the JVM.
    super(Hunches.eager().option("hunch.specialize", "on"));
  }

  /** Copies a source from this package's resources, and returns the name of the copy. */
  static String sourceIn(Path directory, String name) throws IOException {
    try (var text = CompiledFixture.class.getResourceAsStream(name)) {
      return Files.write(directory.resolve(name), text.readAllBytes()).toString();
    }
  }

  /** The library, and the jars of some classes. */
  static String classPathWith(String... classes) throws ClassNotFoundException {
    StringBuilder path = new StringBuilder(Jdk.LIBRARY);
    for (String name : classes) {
      path.append(File.pathSeparator).append(Jdk.locationOf(Class.forName(name)));
    }
    return path.toString();
  }

  /** Runs a compiler in a JVM of its own, where it leaves no threads or classes to other tests. */
  static void runCompiler(Path directory, String mainClass, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-Xmn256m", "-cp", System.getProperty("java.class.path"), mainClass));
    command.addAll(List.of(arguments));
    var _ = Jdk.java(directory, command.toArray(String[]::new));
  }

  static URLClassLoader loaderOf(Path directory) throws IOException {
    return new URLClassLoader(new URL[] {directory.toUri().toURL()}, Data.class.getClassLoader());
  }

  static Shape shapeOf(ClassLoader loader, String className, String method) {
    return d -> {
      try {
        return (IntAction<?>)
            loader
                .loadClass(className)
                .getMethod(method, double[].class, int[].class, double[].class)
                .invoke(null, d.x, d.bin, d.sums);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Cannot call " + method, e);
      }
    };
  }
}
