source: {type: file, path: pumps.jsonl}

filters:
  - sensors: "pump-*"
    rate: 12800
    outputs:
      velocity:
        - {type: integrate, pass: [10, 1000]}
        - {type: scale, gain: 9806.65}    # from g·s to mm/s
        - {type: summary, every: 1s, take: [rms]}
      shock:
        - {type: highpass, stop: 2, pass: 10}    # gravity is no shock
        - {type: summary, every: 1s, take: [peak, crest]}
      bands:
        - {type: summary, every: 1s, bands: {shaft: [10, 100], gears: [100, 1000], ringing: [2000, 4000]}}
      envelope:
        - {type: bandpass, pass: [2000, 4000], stop: [1500, 4500]}
        - {type: envelope, from: 1500}
        - {type: resample, to: 1000}
        - {type: summary, every: 1s, bands: {knock: [82, 92]}}

sink: {type: file, path: figures, format: csv}
