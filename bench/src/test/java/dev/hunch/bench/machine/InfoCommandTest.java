package dev.hunch.bench.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hunch.bench.cli.CommandFixture;
import org.junit.jupiter.api.Test;

class InfoCommandTest extends CommandFixture {
  @Test
  void eachSettingInForceHasALine() {
    System.setProperty("hunch.protocol", "page-table");
    try {
      assertThat(run("info")).isZero();
    } finally {
      System.clearProperty("hunch.protocol");
    }

    assertThat(out.toString().lines().dropWhile(line -> !line.equals("Settings:")).skip(1))
        .contains("  hunch.protocol=page-table", "  hunch.atomic=auto", "  hunch.htm-required=off")
        .allMatch(line -> line.matches("  hunch\\.[a-z-]+=[^=\\]]*"));
  }
}
