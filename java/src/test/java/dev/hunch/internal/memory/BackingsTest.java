package dev.hunch.internal.memory;

import static java.nio.channels.FileChannel.MapMode.READ_ONLY;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.testing.MappedFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@SuppressWarnings("restricted") // No reinterpreted segment is accessed.
class BackingsTest {
  private static final int PAGE = 4096;

  @TempDir Path directory;

  @Test
  void mappingsAreAliasesOnlyWhereTheyShareBytes() throws IOException {
    MappedFile file = MappedFile.ofLongs(directory, PAGE);
    MappedFile link =
        new MappedFile(Files.createLink(directory.resolve("link"), file.path()), file.bytes());
    MemorySegment whole = file.map();
    MemorySegment part = link.map(READ_ONLY, PAGE + 8, 16, Arena.ofAuto());

    assertThat(areAliases(whole, part)).isTrue();
    assertThat(areAliases(part, whole.asSlice(PAGE + 23))).isTrue();
    assertThat(areAliases(part, whole.asSlice(PAGE + 24))).isFalse();
    assertThat(areAliases(whole.asSlice(0, PAGE + 8), part)).isFalse();
    assertThat(areAliases(whole, whole.asSlice(8))).isFalse();
    assertThat(areAliases(whole, MappedFile.ofLongs(directory, PAGE).map())).isFalse();
  }

  @Test
  void anAddressThatIsUsedAgainIsLookedUpAgain() {
    Arena lasting = Arena.ofAuto();
    Set<Long> addresses = new HashSet<>();
    for (int round = 0, reuses = 0; reuses < 4; round++) {
      assertThat(round).as("rounds until addresses are used again").isLessThan(100);
      MappedFile file = MappedFile.ofLongs(directory, PAGE);
      try (Arena brief = Arena.ofConfined()) {
        MemorySegment mapped = file.map(READ_WRITE, 0, file.bytes(), brief);
        MemorySegment alias = file.map();
        reuses += addresses.add(mapped.address()) ? 0 : 1;

        assertThat(areAliases(mapped.reinterpret(lasting, null), alias)).isTrue();
        assertThat(areAliases(mapped.reinterpret(Arena.global(), null), alias)).isTrue();
      }
    }
  }

  @Test
  void aPointerOfUnknownLengthIsJudgedByItsStart() {
    MemorySegment memory = Arena.ofAuto().allocate(8);
    MemorySegment file = MappedFile.ofLongs(directory, 1).map();

    assertThat(Backings.of(memory.reinterpret(Long.MAX_VALUE)).mayBeFile()).isFalse();
    assertThat(Backings.of(file.reinterpret(Long.MAX_VALUE)).mayBeFile()).isTrue();
    assertThat(Backings.of(MemorySegment.NULL.reinterpret(Long.MAX_VALUE)))
        .isSameAs(Backing.UNKNOWN);
  }

  @Test
  void answersAreKeptAndKeepNothingAlive() {
    List<MemorySegment> many =
        Stream.generate(() -> Arena.ofAuto().allocate(8)).limit(300).toList();
    MemorySegment dropped = MappedFile.ofLongs(directory, 1).map();
    WeakReference<Object> scope = new WeakReference<>(dropped.scope());
    long time = System.nanoTime();
    assertThat(Backings.of(dropped, time).mayBeFile()).isTrue();
    many.forEach(segment -> assertThat(Backings.of(segment, time).mayBeFile()).isFalse());

    dropped = null;
    System.gc();

    assertThat(scope.get()).isNull();
    many.forEach(segment -> assertThat(Backings.known(segment.asSlice(4))).isNotNull());
  }

  @Test
  void pagesOfSeveralMappingsAreKnownOnlyIfThoseActAsOne() {
    MemoryMap map =
        new MemoryMap(
            """
            1000-2000 rw-p 00000000 00:00 0\s
            2000-3000 rw-p 00000000 00:00 0      [heap]
            3000-4000 rw-s 00000000 fe:01 77     /a ring - of 2
            4000-5000 r--s 00001000 fe:01 77     /a ring - of 2
            5000-7000 rw-s 00000000 fe:01 77     /a ring - of 2
            8000-9000 rw-p 00000000 00:00 0\s
            ffffffffff600000-ffffffffff601000 --xp 00000000 00:00 0 [vsyscall]
            """,
            0);

    assertThat(map.backingOf(1, 2)).isSameAs(Backing.ANONYMOUS);
    assertThat(map.backingOf(3, 4).shift - map.backingOf(5, 6).shift).isEqualTo(2 * PAGE);
    assertThat(List.of(map.backingOf(2, 3), map.backingOf(3, 6), map.backingOf(7, 8)))
        .containsOnly(Backing.UNKNOWN);
  }

  @Test
  void withoutAMapAnyTwoBuffersOrMappingsMayBeAliases() {
    MemorySegment file = MappedFile.ofLongs(directory, 2).map();
    MemorySegment buffer = MemorySegment.ofBuffer(ByteBuffer.allocateDirect(8));
    MemorySegment memory = Arena.ofAuto().allocate(8);
    Backing guess = Backings.guess(file);

    assertThat(guess.mayAlias(file, Backings.guess(buffer), buffer)).isTrue();
    assertThat(guess.mayAlias(file, Backings.guess(memory), memory)).isFalse();
    assertThat(guess.mayAlias(file, guess, file.asSlice(8))).isFalse();
  }

  private static boolean areAliases(MemorySegment one, MemorySegment other) {
    return Backings.of(one).mayAlias(one, Backings.of(other), other);
  }
}
