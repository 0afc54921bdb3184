package dev.hunch.internal.attempt;

/** Names the interfaces that a body can implement. */
public enum BodyKind {
  INT("(Ldev/hunch/Tx;I)V"),
  LONG("(Ldev/hunch/Tx;J)V"),
  BLOCK("(Ldev/hunch/Tx;)V"),
  QUERY("(Ldev/hunch/Tx;)Ljava/lang/Object;"),
  EACH_INT("(I)V"),
  EACH_LONG("(J)V"),
  EACH_ITEM("(Ljava/lang/Object;)V"),
  WHILE("(I)Z");

  /** The descriptor of the interface's {@code run} method. */
  public final String descriptor;

  /** False for a plain body. */
  public final boolean hasTx;

  /**
   * The index of this kind in a table of all kinds. Such tables are arrays, since an {@code
   * EnumMap} is slower to load.
   */
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return ordinal();
  }

  public boolean isLoop() {
    return this != BLOCK && this != QUERY;
  }

  BodyKind(String descriptor) {
    this.descriptor = descriptor;
    this.hasTx = descriptor.startsWith("(Ldev/hunch/Tx;");
  }
}
