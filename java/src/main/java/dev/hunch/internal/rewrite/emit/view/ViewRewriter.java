package dev.hunch.internal.rewrite.emit.view;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.attempt.Drivers;
import dev.hunch.internal.attempt.Kernel;
import dev.hunch.internal.attempt.Kernels;
import dev.hunch.internal.rewrite.flow.CallGraph;
import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lookups;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.AccessFlag;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Defines the copies of a body and its helpers, to run in place and to run ahead.
 *
 * <p>A helper is copied if it takes the {@code Tx}, if it is private and so cannot be called
 * directly from a copy, or, for running ahead, if it has a loop or a recursion that needs polls. A
 * helper that cannot be copied is called unchanged.
 */
public final class ViewRewriter {
  /**
   * The copies of each class's methods that blocks share, by {@link #keyOf}. The blocks of a
   * recursion all call the same helpers, and with separate copies each block would wait for the
   * JIT.
   */
  private static final ClassValue<Map<String, ClassDesc>> SHARED =
      new ClassValue<>() {
        @Override
        protected Map<String, ClassDesc> computeValue(Class<?> original) {
          return new ConcurrentHashMap<>();
        }
      };

  final CallGraph graph;

  private final BodyCode body;
  private final BodyKind kind;
  private final Map<Class<?>, Lookup> hosts = new HashMap<>();
  private final Map<MethodCode, Bridges> copyable = new LinkedHashMap<>();

  /** The classes of the variant being defined, by the class that they copy from. */
  private final Map<Class<?>, ViewClass> classes = new HashMap<>();

  /** Where the copy of each helper is, for that variant. */
  private final Map<MethodCode, ClassDesc> homes = new HashMap<>();

  /**
   * Finds the methods that can be copied.
   *
   * @throws Declined if the body itself cannot be copied
   */
  public ViewRewriter(BodyCode body, BodyKind kind, CallGraph graph) throws Declined {
    this.body = body;
    this.kind = kind;
    this.graph = graph;
    for (MethodCode method : graph.methods()) {
      boolean isBody = method.equals(body.method());
      try {
        if (isBody || isWanted(method, /* speculates= */ true)) {
          copyable.put(method, new Bridges(method, hostOf(method)));
        }
      } catch (Declined declined) {
        if (isBody) {
          throw declined;
        }
      }
    }
  }

  public Kernels define() throws Declined {
    DriverEmitter driver = new DriverEmitter(body, kind);
    try {
      MethodHandle inPlace = define(/* speculates= */ false, driver);
      MethodHandle ahead = define(/* speculates= */ true, driver);
      return new Kernels(guarded(Kernel.of(inPlace)), guarded(Kernel.of(ahead)));
    } catch (ReflectiveOperationException e) {
      throw new Declined("the JVM refused its copy: " + e, e);
    }
  }

  private MethodHandle define(boolean speculates, DriverEmitter driver)
      throws ReflectiveOperationException, Declined {
    classes.clear();
    homes.clear();
    Map<ViewClass, MethodCode> samples = new LinkedHashMap<>();
    for (MethodCode method : copyable.keySet()) {
      boolean isBody = method.equals(body.method());
      ClassDesc shared = sharedCopiesFrom(method.owner()).get(keyOf(method, speculates));
      if (!isBody && shared != null) {
        homes.put(method, shared);
      } else if (isBody || isWanted(method, speculates)) {
        Lookup host = hostOf(method);
        ViewClass home =
            classes.computeIfAbsent(method.owner(), _ -> new ViewClass(this, speculates, host));
        samples.putIfAbsent(home, method);
        if (!isBody || graph.isRecursive(method)) {
          home.add(method);
          homes.put(method, home.name);
        }
      }
    }
    // The graph starts at the body, so the first class is the one with the driver.
    List<Lookup> defined = new ArrayList<>();
    for (Map.Entry<ViewClass, MethodCode> sample : samples.entrySet()) {
      ViewClass home = sample.getKey();
      Class<?> copy = home.define(sample.getValue(), defined.isEmpty() ? driver : null);
      defined.add(MethodHandles.privateLookupIn(copy, home.host));
    }
    for (Lookup copy : defined) {
      // Links and verifies the class now, so that a flaw cannot surface in the middle of a loop.
      var _ = copy.lookupClass().getDeclaredMethods();
    }
    homes.forEach(
        (method, home) -> sharedCopiesFrom(method.owner()).put(keyOf(method, speculates), home));
    Lookup first = defined.getFirst();
    return first.findStatic(first.lookupClass(), body.method().name(), Kernel.TYPE);
  }

  /**
   * The shared copies that this body may use. A loop shares none, so that its helpers have their
   * own JIT profile. Nor are the helpers of a class with a static initialiser shared: the copy's
   * initialiser waits for the class's, which may be running a block that waits for the copy.
   */
  private Map<String, ClassDesc> sharedCopiesFrom(Class<?> original) {
    return kind == BodyKind.BLOCK && graph.files.initialisersOf(original).isEmpty()
        ? SHARED.get(original)
        : new HashMap<>();
  }

  private static String keyOf(MethodCode method, boolean speculates) {
    String form = method.has(AccessFlag.STATIC) ? " static " : " ";
    return speculates + form + method.name() + method.staticType().descriptorString();
  }

  /**
   * Adds a test of the receiver's class, since a method reference may be bound to an object whose
   * class overrides the method.
   */
  private Kernel guarded(Kernel copy) throws Declined {
    Class<?> receiver = body.receiver();
    if (receiver == null) {
      return copy;
    }
    MethodHandle getter = body.captureGetters().getFirst();
    MethodHandle receiverOf = getter.asType(getter.type().generic());
    Kernel ordinary = Drivers.shared(kind).inPlace();
    return (instance, tx, from, to) -> {
      Object actual = (Object) receiverOf.invokeExact(instance);
      return (actual.getClass() == receiver ? copy : ordinary).run(instance, tx, from, to);
    };
  }

  private boolean isWanted(MethodCode method, boolean speculates) {
    return CallGraph.takesTx(method)
        || method.has(AccessFlag.PRIVATE)
        || (speculates && graph.maySpin(method));
  }

  private Lookup hostOf(MethodCode method) throws Declined {
    Lookup host = hosts.get(method.owner());
    if (host == null) {
      host = Lookups.fullIn(method.owner());
      hosts.put(method.owner(), host);
    }
    return host;
  }

  Bridges bridgesOf(MethodCode method) {
    return Objects.requireNonNull(copyable.get(method));
  }

  /** The class that holds the copy of a method, if there is one that {@code caller} can link to. */
  @Nullable ClassDesc homeOf(MethodCode method, ViewClass caller) {
    Module callers = caller.host.lookupClass().getModule();
    Class<?> owner = method.owner();
    boolean linkable =
        callers.canRead(owner.getModule())
            && owner.getModule().isExported(owner.getPackageName(), callers);
    return linkable && sharesLoader(owner, caller) ? homes.get(method) : null;
  }

  /** Another loader might not find a class that was defined at run time. */
  private static boolean sharesLoader(Class<?> owner, ViewClass caller) {
    return Objects.equals(owner.getClassLoader(), caller.host.lookupClass().getClassLoader());
  }
}
