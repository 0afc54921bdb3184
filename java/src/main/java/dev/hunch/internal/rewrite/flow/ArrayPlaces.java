package dev.hunch.internal.rewrite.flow;

import dev.hunch.Tx;
import dev.hunch.internal.rewrite.flow.Roots.Root;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.constant.ClassDesc;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the source lines at which a body reads and writes its Hunch arrays, for reports. An
 * accessor call is matched with an array by the name of its receiver, or else by the array's type.
 */
public final class ArrayPlaces {
  public static final ArrayPlaces NONE = new ArrayPlaces(List.of());

  private static final ClassDesc TX = ClassDesc.of(Tx.class.getName());
  private static final Set<String> READERS = Set.of("get", "copyTo", "copyUntrackedTo");

  /**
   * One call of an accessor.
   *
   * @param receiver the name of the field or captured variable that holds the array; otherwise null
   */
  private record Site(@Nullable String receiver, ClassDesc type, boolean reads, String place) {}

  /** A value that was pushed just before the {@code Tx}, as the receiver of an accessor is. */
  private record Receiver(ClassDesc type, @Nullable String name) {}

  private final List<Site> sites;

  private ArrayPlaces(List<Site> sites) {
    this.sites = sites;
  }

  public static ArrayPlaces of(BodyCode body, CallGraph graph) {
    List<Site> sites = new ArrayList<>();
    for (MethodCode method : graph.methods()) {
      collect(method, method.equals(body.method()), sites);
    }
    return new ArrayPlaces(List.copyOf(sites));
  }

  /** The places that may read an array, or that may write it. */
  public List<String> placesOf(Root root, boolean reads) {
    String type = root.array().getClass().descriptorString();
    List<Site> ofType =
        sites.stream().filter(site -> site.type().descriptorString().equals(type)).toList();
    // An array that no site names is reached through some other variable.
    boolean named = ofType.stream().anyMatch(site -> root.name().equals(site.receiver()));
    boolean unnamed = ofType.stream().anyMatch(site -> site.receiver() == null);
    return ofType.stream()
        .filter(site -> site.reads() == reads)
        .filter(
            site ->
                site.receiver() == null
                    || site.receiver().equals(root.name())
                    || !(named || unnamed))
        .map(Site::place)
        .distinct()
        .toList();
  }

  private static void collect(MethodCode method, boolean isBody, List<Site> sites) {
    Deque<Receiver> pending = new ArrayDeque<>();
    Receiver last = null;
    for (int position = 0; position < method.elements().size(); position++) {
      CodeElement element = method.elements().get(position);
      if (element instanceof InvokeInstruction call && isAccessor(call)) {
        ClassDesc type = call.owner().asSymbol();
        Receiver receiver = pending.poll();
        String name = receiver != null && receiver.type().equals(type) ? receiver.name() : null;
        boolean reads = READERS.contains(call.name().stringValue());
        sites.add(new Site(name, type, reads, method.place(position)));
      }
      if (element instanceof Instruction instruction) {
        Receiver pushed = pushedBy(instruction, method, isBody);
        if (last != null && pushed != null && pushed.type().equals(TX) && isArray(last.type())) {
          pending.push(last);
        }
        last = pushed;
      }
    }
  }

  private static @Nullable Receiver pushedBy(
      Instruction instruction, MethodCode method, boolean isBody) {
    if (instruction instanceof FieldInstruction field) {
      return new Receiver(field.typeSymbol(), field.name().stringValue());
    }
    int parameter =
        instruction instanceof LoadInstruction load ? method.parameterIn(load.slot()) : -1;
    return parameter < 0
        ? null
        : new Receiver(
            method.staticType().parameterType(parameter),
            isBody ? method.parameterName(parameter) : null);
  }

  private static boolean isAccessor(InvokeInstruction call) {
    return isArray(call.owner().asSymbol()) && call.typeSymbol().parameterList().contains(TX);
  }

  private static boolean isArray(ClassDesc type) {
    return type.descriptorString().matches("Ldev/hunch/(\\w+Array|TxSegment);");
  }
}
