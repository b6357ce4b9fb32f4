package io.tapline.signal.internal.stages;

import io.tapline.signal.internal.response.FilterResponse;
import io.tapline.signal.internal.response.FirResponse;
import io.tapline.signal.internal.response.IirResponse;
import java.util.Optional;

/** Finds the response of a stage, whichever kind of filter it has. */
public final class StageResponse {
    private StageResponse() {}

    /** Empty for a stage that is no linear filter at a known rate. */
    public static Optional<FilterResponse> of(Stage stage) {
        return stage.filter().<FilterResponse>map(FirResponse::new).or(() -> stage.recursiveFilter()
                .map(IirResponse::new));
    }
}
