package dev.hunch.hosts;

import static dev.hunch.hosts.Versions.ranAhead;
import static dev.hunch.hosts.Versions.ranInOrder;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hunch.Hunch;
import dev.hunch.hazards.Jdk;
import dev.hunch.testing.Hunches;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The class that runs gives the result, whatever file lies where it came from. */
class ClassFilesTest {
  @TempDir Path directory;

  private static URLClassLoader loaderOf(Path home) throws IOException {
    return new URLClassLoader(new URL[] {home.toUri().toURL()}, Hunch.class.getClassLoader());
  }

  private static Supplier<?> modelIn(ClassLoader loader) throws ReflectiveOperationException {
    return (Supplier<?>) loader.loadClass("Model").getConstructor().newInstance();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aJarThatArrivesAfterTheJvmBeganRunsAhead() throws Exception {
    try (URLClassLoader loader = loaderOf(Versions.jar(directory, 1))) {
      assertThat(modelIn(loader).get()).asString().startsWith(ranAhead(1));
    }
  }

  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @ValueSource(strings = {"renamed over", "written over", "directory renamed", "link moved"})
  void aJarThatIsReplacedOnceLoaded(String how) throws Exception {
    Path running = Versions.jar(directory.resolve("two"), 2);
    Path other = Versions.jar(directory.resolve("one"), 1);
    Path link = Files.createSymbolicLink(directory.resolve("current"), running.getParent());
    try (URLClassLoader loader = loaderOf(link.resolve(running.getFileName()))) {
      Supplier<?> model = modelIn(loader);
      switch (how) {
        case "renamed over" -> Files.move(other, running, REPLACE_EXISTING);
        case "written over" -> Files.write(running, Files.readAllBytes(other));
        case "directory renamed" -> {
          Files.move(running.getParent(), directory.resolve("withdrawn"));
          Files.move(other.getParent(), running.getParent());
        }
        default -> {
          Files.delete(link);
          Files.createSymbolicLink(link, other.getParent());
        }
      }
      assertThat(model.get()).asString().startsWith(ranInOrder(2)).contains("changed after");
    }
  }

  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @ValueSource(strings = {"moved aside", "link moved", "loader closed"})
  void aJarWhoseSuccessorAnotherLoaderHasOpen(String how) throws Exception {
    Path running =
        Files.move(Versions.jar(directory.resolve("two"), 2), directory.resolve("model-2.jar"));
    Path other = Versions.jar(directory.resolve("one"), 1);
    Path link = Files.createSymbolicLink(directory.resolve("current.jar"), running);
    URLClassLoader loader = loaderOf(link);
    try (URLClassLoader successor = loaderOf(link)) {
      Supplier<?> model = modelIn(loader);
      switch (how) {
        case "moved aside" -> {
          Files.move(running, directory.resolve("model-2.jar.old"));
          Files.move(other, running);
        }
        case "link moved" -> {
          Files.delete(link);
          Files.createSymbolicLink(link, other);
        }
        default -> {
          loader.close();
          Files.move(other, running, REPLACE_EXISTING);
        }
      }
      var _ = modelIn(successor);

      assertThat(model.get()).asString().startsWith(ranInOrder(2)).contains("changed after");
    } finally {
      loader.close();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aRedeployedJarIsNotReadFromTheCacheOfUrls() throws Exception {
    Path jar = Versions.jar(directory.resolve("live"), 1);
    try (URLClassLoader loader = loaderOf(jar)) {
      loader.getResourceAsStream("Model.class").close();
      assertThat(modelIn(loader).get()).asString().startsWith(ranAhead(1));
    }
    Files.move(Versions.jar(directory.resolve("next"), 2), jar, REPLACE_EXISTING);
    try (URLClassLoader loader = loaderOf(jar)) {
      assertThat(modelIn(loader).get()).asString().startsWith(ranAhead(2));
    }
  }

  @Test
  void aLoaderThatDefinesOtherBytesThanItsFileHas() throws Exception {
    byte[] woven =
        Files.readAllBytes(Versions.classes(directory.resolve("woven"), 2).resolve("Model.class"));
    URL[] path = {Versions.jar(directory, 1).toUri().toURL()};
    try (URLClassLoader parent = new URLClassLoader(path, Hunch.class.getClassLoader())) {
      ClassLoader weaver =
          new ClassLoader(parent) {
            {
              defineClass("Model", woven, 0, woven.length);
            }
          };
      assertThat(modelIn(weaver).get()).asString().startsWith(ranInOrder(2)).contains("the loader");
    }
  }

  @Test
  void aCopyThatDisagreesWithTheRunningClassIsRetiredBeforeItCommits() throws Exception {
    try (URLClassLoader loader = loaderOf(Versions.classes(directory, 2));
        Hunch trusting = Hunches.eager().option("hunch.specialize", "on").build();
        Hunch testing =
            Hunches.eager().option("hunch.specialize", "on").option("hunch.check", "on").build()) {
      @SuppressWarnings("unchecked") // See Versions.
      var sums = (Function<Hunch, String>) modelIn(loader);
      Versions.classes(directory, 1);

      assertThat(sums.apply(trusting)).startsWith("512.0").contains("did not write");
      assertThatThrownBy(() -> sums.apply(testing)).hasMessageContaining("iteration 0 did not");
    }
  }

  @Test
  void aDirectoryOfClassesThatIsRolledBackToOlderFiles() throws Exception {
    Versions.classes(directory.resolve("previous"), 1);
    Versions.classes(directory.resolve("current"), 2);
    String main =
        Jdk.write(
            directory.resolve("Main.java"),
            """
            import java.nio.file.*;

            public class Main {
              public static void main(String[] home) throws Exception {
                var model = (java.util.function.Supplier<?>) Class.forName("Model").getConstructor().newInstance();
                Files.move(Path.of(home[0], "current"), Path.of(home[0], "withdrawn"));
                Files.move(Path.of(home[0], "previous"), Path.of(home[0], "current"));
                System.out.println(model.get());
              }
            }
            """);
    Jdk.tool("javac", main);
    String path =
        String.join(File.pathSeparator, Jdk.LIBRARY, directory + "/current", directory + "");

    assertThat(Jdk.java(directory, "-cp", path, "Main", directory.toString()))
        .startsWith(ranInOrder(2));
  }
}
