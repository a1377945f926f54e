package io.drl.vertx.impl.message;

import io.drl.vertx.ActorRef;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to find and replace the references in values of one class. Cached, and shared by threads. */
@FunctionalInterface
public interface Plan {

  /** For classes that are passed as they are. */
  Plan OPAQUE = (value, rewriter) -> value;

  ClassValue<Plan> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Plan computeValue(Class<?> type) {
          return choose(type);
        }
      };

  /** Returns the value itself if the rewriter replaces nothing inside it, or else a copy. */
  Object rewrite(Object value, RefRewriter rewriter);

  /** The value of the one component that may hold a reference, if this is a record of that kind. */
  default @Nullable Object soleHolder(Object value) {
    return null;
  }

  /** Copies a record that has a {@link #soleHolder} around a new value for it. */
  default Object withSoleHolder(Object value, Object replacement) {
    throw new UnsupportedOperationException(value.getClass().getName());
  }

  private static Plan choose(Class<?> type) {
    if (ActorRef.class.isAssignableFrom(type)) {
      return (value, rewriter) -> rewriter.replace((ActorRef<?>) value);
    } else if (RxRefs.isWrapper(type)) {
      return Plan::rewriteRx;
    } else if (type.isRecord()) {
      return DeclaredTypes.mayHold(type) ? new RecordPlan(type) : OPAQUE;
    } else if (type.isArray()) {
      return DeclaredTypes.mayHold(type) ? ContainerPlans::rewriteArray : OPAQUE;
    } else if (isSubclassWithReference(type)) {
      return plain(type, DeclaredTypes.referenceField(type));
    } else if (Collection.class.isAssignableFrom(type)) {
      return ContainerPlans::rewriteCollection;
    } else if (Map.class.isAssignableFrom(type)) {
      return ContainerPlans::rewriteMap;
    } else if (type == Optional.class) {
      return ContainerPlans::rewriteOptional;
    }
    return plain(type, type.isHidden() ? null : DeclaredTypes.referenceField(type));
  }

  private static boolean isSubclassWithReference(Class<?> type) {
    return DeclaredTypes.isContainer(type)
        && CollectionSubclasses.inheritsStorage(type)
        && DeclaredTypes.referenceField(type) != null;
  }

  private static Object rewriteRx(Object wrapper, RefRewriter rewriter) {
    ActorRef<?> ref = RxRefs.unwrap(wrapper);
    ActorRef<?> replaced = rewriter.replace(ref);
    return replaced == ref ? wrapper : RxRefs.wrapLike(wrapper, replaced);
  }

  private static Plan plain(Class<?> type, @Nullable Field referenceField) {
    if (referenceField == null) {
      return OPAQUE;
    }
    return (value, rewriter) -> {
      rewriter.unreadable(
          ("%s has a reference in field '%s' but is not a record, so the receiver cannot get its"
                  + " own. %s")
              .formatted(
                  type.getName(), referenceField.getName(), RefRewriter.howToMakeARecord(type)));
      return value;
    };
  }
}
