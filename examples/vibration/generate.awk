# Ten seconds of two pumps' acceleration in g at 12.8 kHz. Each line has the pump, the time in ms, and 1024 samples.
function acceleration(pump, t,    turn, impact, g) {
  turn = 2 * 3.141592653589793
  # Gravity, the shaft and the gears.
  g = 1 + 0.05 * sin(turn * 25 * t) + sin(turn * 425 * t)
  # Each ball that rolls over the flaw makes the housing ring.
  impact = t % (1 / 87)
  return pump == 2 && t >= 6 ? g + 0.8 * exp(-600 * impact) * sin(turn * 3100 * impact) : g
}

BEGIN {
  for (first = 0; first < 128000; first += 1024) {
    for (pump = 1; pump <= 2; pump++) {
      printf "{\"sensor\": \"pump-%d\", \"time\": %.0f, \"values\": [", pump, 1735732800000 + first / 12.8
      for (n = first; n < first + 1024; n++) printf "%s%.6f", (n > first ? "," : ""), acceleration(pump, n / 12800)
      print "]}"
    }
  }
}
