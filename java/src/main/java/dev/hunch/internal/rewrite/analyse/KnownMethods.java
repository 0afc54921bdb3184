package dev.hunch.internal.rewrite.analyse;

import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Lists the methods of the JDK that may run ahead, by the exact class of their receiver. Any other
 * method is a barrier. Those of segments are in {@link SegmentCalls}, and the shared collections
 * that may be read are in {@link ReadOnlyCollections}.
 */
final class KnownMethods {
  /**
   * The immutable classes, whose objects are called <i>values</i>. Their methods only compute a
   * result, and may run ahead if their arguments are values or new arrays of values.
   */
  private static final Set<Class<?>> VALUES =
      Set.of(
          Math.class,
          StrictMath.class,
          String.class,
          Boolean.class,
          Byte.class,
          Character.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          MathContext.class,
          RoundingMode.class);

  /** The methods of those classes that use shared state: a generator, table, property or thread. */
  static final Set<String> NOT_FUNCTIONS =
      names(
          "random intern getBoolean getInteger getLong isProbablePrime nextProbablePrime"
              + " parallelMultiply wait notify notifyAll");

  /** The methods on numbers alone that can throw. So can those that end in "Exact". */
  static final Set<String> MAY_THROW =
      names("floorDiv floorMod ceilDiv ceilMod clamp divideUnsigned remainderUnsigned");

  /** Classes of which an iteration may make an object, and then call {@link #ON_OWN_OBJECTS}. */
  static final Set<Class<?>> OWN_OBJECTS =
      Set.of(StringBuilder.class, BitSet.class, Random.class, SplittableRandom.class);

  static final Set<String> ON_OWN_OBJECTS =
      names(
          "<init> append insert charAt length setLength reverse toString isEmpty get set clear flip"
              + " cardinality nextSetBit nextClearBit setSeed split nextBoolean nextInt nextLong"
              + " nextFloat nextDouble nextGaussian nextExponential setCharAt deleteCharAt"
              + " delete replace substring indexOf lastIndexOf");

  /** Collections that an iteration may make, and that hold their elements without calling them. */
  static final Set<Class<?>> OWN_SEQUENCES =
      Set.of(ArrayList.class, ArrayDeque.class, LinkedList.class);

  /**
   * Collections that an iteration may make, and that hash or compare keys. The keys must be values.
   */
  static final Set<Class<?>> OWN_TABLES =
      Set.of(
          HashMap.class,
          HashSet.class,
          LinkedHashMap.class,
          LinkedHashSet.class,
          TreeMap.class,
          TreeSet.class,
          PriorityQueue.class);

  /** The reads of a collection that call nothing, or only the methods of their first argument. */
  static final Set<String> READS =
      names(
          "size isEmpty get getFirst getLast peek peekFirst peekLast getOrDefault contains"
              + " containsKey indexOf lastIndexOf iterator keySet values entrySet");

  /** The methods allowed on an iterator over a shared collection, or on a view of a shared map. */
  static final Set<String> ON_SHARED_VIEWS = names("size isEmpty iterator hasNext next");

  /** The other methods allowed on a collection that the iteration has made, or on a view of it. */
  static final Set<String> ON_OWN_COLLECTIONS =
      names(
          "<init> add addFirst addLast offer push put putIfAbsent set clear remove removeFirst"
              + " removeLast poll pollFirst pollLast pop hasNext next getKey getValue");

  /** Methods of {@link Arrays} that only read their arrays of primitives. */
  static final Set<String> ARRAY_READS = names("hashCode equals mismatch binarySearch toString");

  /** The methods allowed on an exception. */
  static final Set<String> ON_EXCEPTIONS = names("getMessage toString");

  /** The methods of {@link Enum} that the user's enums inherit. */
  static final Set<String> ON_ENUMS = names("name ordinal equals hashCode compareTo toString");

  /** The methods of {@link Objects} that only call the same method of their arguments. */
  static final Set<String> OF_OBJECTS = names("equals hash hashCode");

  static final Set<String> ON_CLASSES = names("getName getSimpleName");

  /** The methods that derive one layout from another. */
  static final Set<String> ON_LAYOUTS = names("withOrder withByteAlignment withName");

  /** The checks of {@link Objects}. Each returns its first argument. */
  static final Set<String> CHECKS =
      names("requireNonNull checkIndex checkFromToIndex checkFromIndexSize");

  private KnownMethods() {}

  static boolean isValue(Class<?> type) {
    return VALUES.contains(type);
  }

  /** Whether every object that has this type is a value. */
  static boolean isFinalValue(Class<?> type) {
    return isValue(type) && Modifier.isFinal(type.getModifiers());
  }

  /** Whether a method only adds a value at the end of an object of this class, and cannot fail. */
  static boolean appends(Class<?> type, String name, MethodTypeDesc method) {
    if (method.parameterCount() != 1) {
      return false;
    }
    ClassDesc added = method.parameterType(0);
    return type == StringBuilder.class
        ? name.equals("append") && (added.isPrimitive() || added.equals(ConstantDescs.CD_String))
        : (type == ArrayList.class || type == LinkedList.class)
            && (name.equals("add") || name.equals("addLast"));
  }

  private static Set<String> names(String list) {
    return Set.of(list.split(" "));
  }
}
