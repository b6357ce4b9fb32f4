package io.tapline.recordings;

import io.tapline.recordings.clock.ClockEstimate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;

/**
 * What a recording holds, as given or inferred.
 *
 * @param sensor the name of the sensor column, if there is one
 * @param time the names of the columns that together give the time; none if rows are counted
 * @param signals the names of the value columns, each different
 * @param leftOut every other column's name, with the reason
 * @param rateHz the rate that was given, measured or stated; empty if the stamps never move
 * @param clock what the first stamps show; empty if there are none, or they never move
 * @param timeUnit the unit of the time column; milliseconds for dates, and seconds for counted rows
 * @param resolution milliseconds if the stamps are whole ones, else nanoseconds: the stream's time unit
 * @param notes all this and the layout, as lines for the user
 */
public record RecordingDescription(
        Optional<String> sensor,
        List<String> time,
        List<String> signals,
        Map<String, String> leftOut,
        OptionalDouble rateHz,
        Optional<ClockEstimate> clock,
        TimeUnit timeUnit,
        TimeUnit resolution,
        List<String> notes) {
    /** The name under which a sensor's signal travels: {@code sensor/column} if there are several. */
    public String streamName(String sensorName, int column) {
        return signals.size() == 1 ? sensorName : sensorName + "/" + signals.get(column);
    }
}
