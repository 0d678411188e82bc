formatVersion: 1
duration: 1200
grids:
  - { name: ocean, bathymetry: ocean.asc }
  - { name: town, bathymetry: [{ file: town.asc, datumOffset: -0.2 }], resolution: 18 arcsec }
intermediateLevels: auto
boundaries: { east: wall, north: sponge }
stillLevel: 0.5
source: { faults: fault.csv, time: "2020-01-01T00:00:00Z" }
stations: stations.csv
