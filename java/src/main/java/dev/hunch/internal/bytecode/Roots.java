package dev.hunch.internal.bytecode;

public final class Roots {
  public java.util.List<dev.hunch.internal.memory.Region> regionsOf(Object body) {
    return java.util.List.of();
  }
}
