package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Closeable;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.internal.CloseableResource;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A Vert.x that hides some work from the library is refused. Each test loads the real Vert.x
 * afresh, with one call in one of its classes replaced.
 */
class VertxProbeTest {
  /** Runs in the new class loader. */
  public static final class Opening implements Supplier<String> {
    @Override
    public String get() {
      Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
      try {
        ActorSystem.of(vertx);
        return "opened";
      } catch (IllegalStateException refused) {
        return refused.getMessage();
      } finally {
        vertx.close().await();
      }
    }
  }

  /**
   * A change to Vert.x.
   *
   * @param call is replaced wherever the method makes it, by the method of that name in {@link
   *     Replacements}
   */
  private record Change(String type, String method, String call) {}

  /** What a changed Vert.x does instead. */
  public static final class Replacements {
    private Replacements() {}

    public static boolean isDeployment(ContextInternal context) {
      return false;
    }

    public static void addCloseHook(ContextInternal context, Closeable hook) {
      if (!hook.getClass().getSimpleName().equals("ReplyHandler")) {
        context.closeFuture().add(hook);
      }
    }

    public static CloseableResource<?> registerResource(Object owner, Object resource) {
      return !(resource instanceof CloseableResource)
              && resource instanceof io.vertx.core.internal.Closeable plain
          ? CloseableResource.of(plain)
          : (CloseableResource<?>) resource;
    }

    public static ContextInternal getOrCreateContext(VertxInternal vertx) {
      return vertx.createEventLoopContext();
    }

    public static ContextInternal duplicate(ContextInternal context) {
      return context.toBuilder().build();
    }
  }

  private static final class ChangedVertx extends URLClassLoader {
    private final Change change;

    ChangedVertx(Change change) throws MalformedURLException {
      super(classPath(), ClassLoader.getPlatformClassLoader());
      this.change = change;
    }

    private static URL[] classPath() throws MalformedURLException {
      List<URL> entries = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        entries.add(new File(entry).toURI().toURL());
      }
      return entries.toArray(URL[]::new);
    }

    /** Netty is shared, which saves most of the time. */
    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (name.startsWith("io.netty.")) {
        return Class.forName(name);
      } else if (!name.equals("io.vertx.core." + change.type)) {
        return super.findClass(name);
      }
      ClassWriter writer = new ClassWriter(0);
      try (InputStream original = getResourceAsStream(name.replace('.', '/') + ".class")) {
        new ClassReader(original).accept(replacing(writer), 0);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
      byte[] changed = writer.toByteArray();
      return defineClass(name, changed, 0, changed.length);
    }

    private ClassVisitor replacing(ClassWriter writer) {
      return new ClassVisitor(Opcodes.ASM9, writer) {
        @Override
        public MethodVisitor visitMethod(
            int access, String name, String type, String signature, String[] thrown) {
          MethodVisitor method = super.visitMethod(access, name, type, signature, thrown);
          return change.method == null || name.equals(change.method)
              ? new Replacing(method, change.call)
              : method;
        }
      };
    }
  }

  private static final class Replacing extends MethodVisitor {
    private final Method replacement;

    Replacing(MethodVisitor next, String call) {
      super(Opcodes.ASM9, next);
      replacement =
          Stream.of(Replacements.class.getMethods())
              .filter(method -> method.getName().equals(call))
              .findFirst()
              .orElseThrow();
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      if (name.equals(replacement.getName())) {
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            Type.getInternalName(Replacements.class),
            name,
            Type.getMethodDescriptor(replacement),
            false);
      } else {
        super.visitMethodInsn(opcode, owner, name, type, isInterface);
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static String open(Change change) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader outer = thread.getContextClassLoader();
    try (ChangedVertx loader = new ChangedVertx(change)) {
      thread.setContextClassLoader(loader);
      return ((Supplier<String>)
              loader.loadClass(Opening.class.getName()).getConstructor().newInstance())
          .get();
    } finally {
      thread.setContextClassLoader(outer);
    }
  }

  @Test
  void anUnchangedOneOpens() throws Exception {
    assertThat(open(new Change("", "", ""))).isEqualTo("opened");
  }

  @ParameterizedTest
  @CsvSource({
    "impl.VertxImpl, setTimer, isDeployment, a timer adds no close hook",
    "impl.VertxImpl, setPeriodic, isDeployment, a periodic timer adds no close hook",
    "eventbus.impl.EventBusImpl, addLocalRegistration, isDeployment, consumer adds no close hook",
    "eventbus.impl.EventBusImpl, addLocalRegistration, addCloseHook, request adds no close hook",
    "impl.VertxImpl, createSharedWorkerExecutor, registerResource, executor adds no close hook",
    "impl.VertxImpl, createNetClient, registerResource, TCP client adds no close hook",
    "impl.VertxImpl, createWebSocketClient, registerResource, WebSocket client adds no close hook",
    "http.impl.HttpClientBuilderInternal, , registerResource, HTTP client adds no close hook",
    "internal.ServiceResource$Start, , registerResource, a server adds no close hook",
    "Vertx, timer, getOrCreateContext, vertx.timer() is not made by the calling context",
    "shareddata.impl.SharedDataImpl, , getOrCreateContext, a lock is not made by the calling context",
    "impl.VertxImpl$InternalTimerHandler, run, duplicate, periodic timer runs on another context",
  })
  void aChangedOneIsRefused(String type, String method, String call, String reason)
      throws Exception {
    assertThat(open(new Change(type, method, call)))
        .startsWith("Cannot open an actor system on this version of Vert.x")
        .contains(reason);
  }
}
