package consumer;

import dev.hunch.DoubleArray;
import dev.hunch.TxSegment;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.ToLongFunction;

/** Reaches members that package-private classes declare, in each indirect way, and prints them. */
public final class Inherited {
  private Inherited() {}

  public static void main(String[] arguments) throws Throwable {
    DoubleArray array = DoubleArray.wrap(new double[3]);
    TxSegment bytes = TxSegment.wrap(array.segment());

    IntSupplier bound = array::intLength;
    ToLongFunction<DoubleArray> unbound = DoubleArray::length;
    Function<TxSegment, MemorySegment> serializable =
        (Function<TxSegment, MemorySegment> & Serializable) TxSegment::segment;
    System.out.println(bound.getAsInt());
    System.out.println(unbound.applyAsLong(array));
    System.out.println(serializable.apply(bytes).byteSize());

    System.out.println(DoubleArray.class.getMethod("length").invoke(array));
    System.out.println(
        MethodHandles.publicLookup()
            .findVirtual(DoubleArray.class, "intLength", MethodType.methodType(int.class))
            .invoke(array));
  }
}
