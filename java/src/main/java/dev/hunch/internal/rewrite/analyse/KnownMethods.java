package dev.hunch.internal.rewrite.analyse;

import dev.hunch.Tx;
import dev.hunch.internal.memory.Regions;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.constant.ClassDesc;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CountDownLatch;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.zip.Checksum;

/** What well-known methods of the JDK and of Hunch do to their arguments. */
final class KnownMethods {
  /** In place of an argument's number: the method changes the world, whatever it is given. */
  static final int WORLD = -1;

  private static final ClassDesc TX = ClassDesc.of(Tx.class.getName());

  /** A receiver is argument 0. */
  private record Mutator(Predicate<Class<?>> owner, Pattern names, int argument) {}

  private static final String CHANGES =
      "(add|remove|retain|replace|clear|set|sort|put|push|pop|poll|offer|take|drain|merge|compute).*";

  private static final List<Mutator> MUTATORS =
      List.of(
          mutator(Collection.class, CHANGES, 0),
          mutator(Map.class, CHANGES, 0),
          mutator(Map.Entry.class, "setValue", 0),
          mutator(Iterator.class, "next.*|previous|remove|forEachRemaining", 0),
          mutator(BitSet.class, "set|clear|flip|and|andNot|or|xor", 0),
          mutator(RandomGenerator.class, "next.*|ints|longs|doubles|split.*|jump|leap|setSeed", 0),
          mutator(Appendable.class, "append.*|insert|delete.*|replace|reverse|set.*|repeat", 0),
          mutator(StringJoiner.class, "add|merge", 0),
          mutator(OutputStream.class, "print.*|format|write.*|flush|close", 0),
          mutator(Writer.class, "print.*|format|write|newLine|flush|close", 0),
          mutator(InputStream.class, "read.*|skip.*|close", 0),
          mutator(Reader.class, "read.*|skip|close", 0),
          mutator(Buffer.class, "put.*|clear|flip|rewind|compact", 0),
          mutator(MemorySegment.class, "set.*|fill|copyFrom", 0),
          mutator(SegmentAllocator.class, "allocate.*", 0),
          mutator(VarHandle.class, "set.*|getAnd.*|compareAnd.*|weakCompareAnd.*", 1),
          mutator(MessageDigest.class, "update|digest|reset", 0),
          mutator(Checksum.class, "update|reset", 0),
          mutator(CountDownLatch.class, "countDown", 0),
          mutator(Arrays.class, "fill|sort|setAll|parallel(Sort|SetAll|Prefix)", 0),
          mutator(Collections.class, "sort|shuffle|reverse|rotate|swap|fill|copy|addAll", 0),
          mutator(System.class, "arraycopy", 2),
          mutator(Math.class, "random", WORLD),
          mutator(StrictMath.class, "random", WORLD),
          mutator(Files.class, "(write|create|delete|move|copy).*", WORLD),
          mutator(System.Logger.class, "log", 0),
          named("java.util.logging.Logger", "log.*|severe|warning|info|config|fine.*"),
          named("java.util.\\w+SummaryStatistics", "accept|combine"),
          named(
              "java.util.concurrent.atomic.\\w+",
              "(set|lazySet|getAnd|compareAnd|weakCompareAnd|add|accumulate|update).*"
                  + "|(in|de)crement.*|.*[rR]eset"));

  private static final Pattern GIVES_PART =
      Pattern.compile(
          "get|getOrDefault|getFirst|getLast|getKey|getValue|peek.*|element|first|last|next|orElse.*"
              + "|values|keySet|entrySet|subList|reversed|asSlice|slice|as\\w+Buffer|array");

  private static final Pattern GIVES_CURSOR =
      Pattern.compile("iterator|listIterator|stream|parallelStream");

  private KnownMethods() {}

  private static Mutator mutator(Class<?> owner, String names, int argument) {
    return new Mutator(owner::isAssignableFrom, Pattern.compile(names), argument);
  }

  private static Mutator named(String owners, String names) {
    return new Mutator(owner -> owner.getName().matches(owners), Pattern.compile(names), 0);
  }

  /** The number of the argument that a call changes, or {@link #WORLD}; empty if none is known. */
  static Optional<Integer> mutatedArgument(Class<?> owner, Callee callee) {
    if (Regions.isHolder(owner) && callee.name().equals("copyTo")) {
      return Optional.of(callee.arity() - 3);
    }
    if (owner == MemorySegment.class && callee.name().equals("copy")) {
      return Optional.of(callee.type().parameterType(2).isPrimitive() ? 3 : 2);
    }
    return MUTATORS.stream()
        .filter(m -> m.owner().test(owner) && m.names().matcher(callee.name()).matches())
        .map(Mutator::argument)
        .findFirst();
  }

  /** What a method that is not the user's returns. */
  static Value result(Class<?> owner, Callee callee, List<Value> arguments) {
    Value first = arguments.isEmpty() ? Value.LOCAL : arguments.getFirst();
    if (owner == Objects.class && callee.name().startsWith("requireNonNull")) {
      return first;
    }
    boolean ownedByThread =
        ThreadLocal.class.isAssignableFrom(owner) || !owner.getName().startsWith("java.");
    if (first.reach() == Value.Reach.LOCAL || ownedByThread || isFunction(owner)) {
      return Value.LOCAL;
    }
    if (GIVES_CURSOR.matcher(callee.name()).matches()) {
      return Value.CURSOR;
    }
    return callee.hasReceiver() && GIVES_PART.matcher(callee.name()).matches()
        ? Value.SHARED
        : Value.LOCAL;
  }

  /** What a captured {@code Supplier} returns is usually new, and cannot be seen anyway. */
  private static boolean isFunction(Class<?> owner) {
    return owner.getPackageName().equals(DoubleConsumer.class.getPackageName());
  }

  static boolean isIrrevocable(ClassDesc owner, String name) {
    return owner.equals(TX) && name.equals("irrevocable");
  }

  static boolean isOnCommit(Callee callee) {
    return callee.owner().equals(TX) && callee.name().equals("onCommit");
  }

  static boolean goesParallel(Class<?> owner, Callee callee) {
    return callee
        .name()
        .equals(BaseStream.class.isAssignableFrom(owner) ? "parallel" : "parallelStream");
  }

  /** Whether a call reaches an array's elements through whichever attempt its thread is running. */
  static boolean isAccessWithoutTx(Class<?> owner, Callee callee) {
    return Regions.isHolder(owner)
        && callee.name().matches("get|set|fill|copyTo|copyFrom|toArray")
        && !callee.type().parameterList().contains(TX);
  }
}
