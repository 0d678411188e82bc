# Every key of format 1. The files that it names do not exist.
formatVersion: 1
title: Every key
coordinates: cartesian
duration: 60
grids:
  - name: tank
    bathymetry: [a.asc, { file: b.asc, crs: "EPSG:32654", positive: down, datumOffset: -1 }]
    crs: EPSG:32654
    positive: up
    datumOffset: 1
    extent: [0, 10, 0, 10]
    resolution: 2 m
    manning: n.asc
    dryDepth: 0.01
    equations: nonlinear
    dispersion: two-layer
    dispersionDepth: 0.1
    breaking: true
    coriolis: false
nesting: one-way
intermediateLevels: none
boundaries: { west: { incoming: a.csv }, east: { level: b.csv }, south: { sponge: 2 }, north: open }
stillLevel: 0.5
source:
  event: event.xml
  eventId: a1
  faults: fault.csv
  time: "2020-01-01T00:00:00Z"
  horizontalMotion: false
  kajiura: false
  timing: false
  surface: eta.asc
  velocityX: u.asc
  velocityY: v.asc
  landslide:
    { x: 1, y: 1, lon: 1, lat: 1, length: 4, width: 3, thickness: 1, volume: 4, slopeDegrees: 15, headingDegrees: 90,
      densityRatio: 2, drag: 1, addedMass: 1, frictionDegrees: 0, terminalSpeed: 2, acceleration: 1, runout: 5,
      truncation: 0.7, inBathymetry: true }
  bedSeries: [{ time: 1, uplift: a.asc }, { time: 2, elevation: b.asc }]
  waveMaker: { x: 1, y: 1, period: 2, amplitude: 0.1 }
stations: stations.csv
levels: jma
maxTimeStep: 0.1
output: { seriesInterval: 0.1, snapshotInterval: 10, arrivalThreshold: 0.001 }
