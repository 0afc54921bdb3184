package dev.hunch.examples.jmh;

import dev.hunch.Hunch;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * The rows of JMH's table. Each kind has a class, so that JMH varies only that kind's parameter.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public final class Rows {
  private Rows() {}

  public static class LoopPlain extends Row {
    @Setup
    public void setUp() {
      open(MyLoop::new, null);
    }
  }

  public static class LoopSoftware extends Row {
    @Param({
      "auto",
      "page-table",
      "address-owner",
      "adaptive",
      "version-copy",
      "signature",
      "timestamp",
      "invalidation"
    })
    public String protocol;

    @Setup
    public void setUp() {
      open(MyLoop::new, software("hunch.protocol", protocol));
    }
  }

  /** Has no parameter, since only {@code hunch.htm=body} runs a loop in hardware. */
  public static class LoopHardware extends Row {
    @Setup
    public void setUp() {
      open(MyLoop::new, hardware("body"));
    }
  }

  public static class BlockPlain extends Row {
    @Setup
    public void setUp() {
      open(MyBlock::new, null);
    }
  }

  public static class BlockSoftware extends Row {
    @Param({"norec", "tl2", "tl2-eager", "signature", "signature-eager"})
    public String atomic;

    @Setup
    public void setUp() {
      open(MyBlock::new, software("hunch.atomic", atomic));
    }
  }

  public static class BlockHardware extends Row {
    @Param({"commit", "body"})
    public String htm;

    @Setup
    public void setUp() {
      open(MyBlock::new, hardware(htm));
    }
  }

  static Hunch software(String key, String value) {
    return Hunch.builder().option("hunch.htm", "off").option(key, value).build();
  }

  /**
   * With {@code htm-required}, Hunch throws if it has no hardware transactions, so this row never
   * times software instead.
   */
  static Hunch hardware(String htm) {
    return Hunch.builder().option("hunch.htm", htm).option("hunch.htm-required", "on").build();
  }
}
