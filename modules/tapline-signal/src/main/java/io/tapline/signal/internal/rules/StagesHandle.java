package io.tapline.signal.internal.rules;

import io.tapline.design.InvalidInputException;
import io.tapline.signal.internal.stages.Stage;

/**
 * What the objects behind the public interface {@code Stages} implement as well. Through it, Tapline reaches their
 * {@link StageList}, which the public API does not show.
 *
 * @param <S> the public interface
 */
public interface StagesHandle<S> {
    StageList list();

    /** A handle of the same kind for another list. */
    S with(StageList list);

    static StageList listOf(Object stages) {
        if (stages instanceof StagesHandle<?> handle) {
            return handle.list();
        }
        throw new InvalidInputException("stages must start from Stages.at, but are " + stages);
    }

    /** These stages, and then one that was made for their output rate. */
    static <S> S append(S stages, Stage stage) {
        return replace(stages, listOf(stages).then(stage));
    }

    /** A handle of the same kind as {@code stages} for another list. */
    @SuppressWarnings("unchecked") // A handle's own type is S.
    static <S> S replace(S stages, StageList list) {
        return ((StagesHandle<S>) stages).with(list);
    }
}
