package dev.hunch.internal.rewrite.read;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/**
 * Finds and reads the file that a class was defined from. Asking the class loader could give
 * another file, since a loader asks its parent first.
 */
final class CodeSources {
  private static final String SOURCE_LAUNCHER = "com.sun.tools.javac.launcher.MemoryClassLoader";

  /** The loaders that are known to define each class exactly as its file has it. */
  private static final Set<String> TRUSTED_LOADERS =
      Set.of(
          "jdk.internal.loader.ClassLoaders$AppClassLoader",
          "jdk.internal.loader.Loader",
          "java.net.URLClassLoader",
          SOURCE_LAUNCHER,
          "org.springframework.boot.loader.launch.LaunchedClassLoader",
          "org.springframework.boot.loader.LaunchedURLClassLoader",
          "org.apache.spark.util.MutableURLClassLoader",
          "org.apache.spark.util.ChildFirstURLClassLoader");

  private CodeSources() {}

  static boolean hasTrustedLoader(Class<?> type) {
    return TRUSTED_LOADERS.contains(loaderOf(type));
  }

  static String loaderOf(Class<?> type) {
    return type.getClassLoader().getClass().getName();
  }

  static String entryOf(Class<?> type) {
    return type.getName().replace('.', '/') + ".class";
  }

  /**
   * Whether a class's bytes cannot change: they are in the source launcher or the runtime image.
   */
  static boolean isImmutable(Class<?> type) {
    return loaderOf(type).equals(SOURCE_LAUNCHER) || locationOf(type).startsWith("jrt:");
  }

  /** The directory or outermost jar that a class comes from; null if that is not a local file. */
  static @Nullable Path containerOf(Class<?> type) {
    // Spring Boot has jar:file:/app.jar!/classes!/ and jar:nested:/app.jar/!classes/!/.
    String location =
        locationOf(type).replaceFirst("^jar:(?:file|nested):(.*?)(?:!/|/!).*", "file:$1");
    if (!location.startsWith("file:")) {
      return null;
    }
    try {
      return Path.of(new URI(location));
    } catch (URISyntaxException | IllegalArgumentException unescaped) {
      // A URLClassLoader also accepts the unescaped URLs that File.toURL() gives.
      return Path.of(
          URLDecoder.decode(
              location.substring("file:".length()).replace("+", "%2B"), StandardCharsets.UTF_8));
    }
  }

  private static String locationOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    URL location = source == null ? null : source.getLocation();
    return location == null ? "" : location.toString();
  }

  static byte[] read(Class<?> type) throws IOException {
    Path container =
        locationOf(type).startsWith("file:") && !isImmutable(type) ? containerOf(type) : null;
    if (container == null) {
      return readAll(type.getResourceAsStream("/" + entryOf(type)));
    }
    if (Files.isDirectory(container)) {
      return Files.readAllBytes(container.resolve(entryOf(type)));
    }
    // The jar is opened directly, since the URL cache may hold an earlier jar of this name.
    try (JarFile jar = open(container)) {
      JarEntry entry = jar.getJarEntry(entryOf(type));
      return readAll(entry == null ? null : jar.getInputStream(entry));
    }
  }

  static JarFile open(Path jar) throws IOException {
    return new JarFile(jar.toFile(), false, JarFile.OPEN_READ, JarFile.runtimeVersion());
  }

  private static byte[] readAll(@Nullable InputStream bytes) throws IOException {
    if (bytes == null) {
      throw new FileNotFoundException();
    }
    try (bytes) {
      return bytes.readAllBytes();
    }
  }
}
