package dev.hunch.internal.attempt;

/** The interfaces that a body can implement. */
public enum BodyKind {
  INT("(Ldev/hunch/Tx;I)V"),
  LONG("(Ldev/hunch/Tx;J)V"),
  BLOCK("(Ldev/hunch/Tx;)V"),
  QUERY("(Ldev/hunch/Tx;)Ljava/lang/Object;"),
  EACH_INT("(I)V"),
  EACH_LONG("(J)V"),
  EACH_ITEM("(Ljava/lang/Object;)V"),
  WHILE("(I)Z");

  /** That of the interface's {@code run}. */
  public final String descriptor;

  /** False for a plain body. */
  public final boolean hasTx;

  /** Its place in a table with an entry for each kind. An {@code EnumMap} is slower to load. */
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
