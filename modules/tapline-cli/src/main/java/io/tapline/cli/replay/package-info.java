/** Plain Kafka clients, for replay and the demo. Not API. */
@NullMarked
package io.tapline.cli.replay;

import org.jspecify.annotations.NullMarked;
