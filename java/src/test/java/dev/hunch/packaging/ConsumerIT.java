package dev.hunch.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.hazards.Jdk;
import java.io.File;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleDescriptor.Exports;
import java.lang.module.ModuleDescriptor.Requires;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the project in {@code src/it/consumer}, which Maven has built against the installed jar. */
class ConsumerIT {
  private static final Path PROJECT =
      Path.of(System.getProperty("consumer.build"), "projects", "consumer");
  private static final Path DEPENDENCIES = PROJECT.resolve("target/dependency");
  private static final Path JAR = DEPENDENCIES.resolve("hunch.jar");
  private static final String PATH = JAR + File.pathSeparator + PROJECT.resolve("target/classes");

  @TempDir Path directory;

  @Test
  void speculatesSilentlyOnTheClassPath() throws Exception {
    assertThat(Jdk.java(directory, "-cp", PATH, "consumer.Main")).isEmpty();
  }

  @Test
  void speculatesSilentlyOnTheModulePath() throws Exception {
    assertThat(Jdk.java(directory, "-p", PATH, "-m", "consumer/consumer.Main")).isEmpty();
  }

  @Test
  void speculatesSilentlyAsASingleSourceFile() throws Exception {
    String text = Files.readString(PROJECT.resolve("src/main/java/consumer/Main.java"));
    String source = Jdk.write(directory.resolve("consumer/Main.java"), text);
    assertThat(Jdk.java(directory, "-cp", JAR.toString(), source)).isEmpty();
  }

  @Test
  void reachesInheritedMembersByReferenceAndByReflection() throws Exception {
    assertThat(Jdk.java(directory, "-p", PATH, "-m", "consumer/consumer.Inherited").lines())
        .containsExactly("3", "3", "24", "3", "3");
  }

  @Test
  void getsNoOtherDependencyAndOnlyTheApi() {
    assertThat(DEPENDENCIES.toFile().list()).containsExactly("hunch.jar");

    ModuleDescriptor module = ModuleFinder.of(JAR).find("dev.hunch").orElseThrow().descriptor();
    assertThat(module.exports()).extracting(Exports::source).containsExactly("dev.hunch");
    assertThat(module.requires())
        .filteredOn(required -> !required.modifiers().contains(Requires.Modifier.STATIC))
        .allMatch(required -> ModuleFinder.ofSystem().find(required.name()).isPresent());
  }
}
