package dev.hunch.rewritten;

/** A field and an array of each primitive type. */
final class Primitives {
  final boolean[] booleans;
  final byte[] bytes;
  final short[] shorts;
  final char[] chars;
  final int[] ints;
  final long[] longs;
  final float[] floats;
  final double[] doubles;

  boolean aBoolean;
  byte aByte = 1;
  short aShort = 2;
  char aChar = 3;
  int anInt = 4;
  long aLong = 5;
  float aFloat = 0.6f;
  double aDouble = 0.7;

  Primitives(int length) {
    booleans = new boolean[length];
    bytes = new byte[length];
    shorts = new short[length];
    chars = new char[length];
    ints = new int[length];
    longs = new long[length];
    floats = new float[length];
    doubles = new double[length];
  }
}
