sites:
  - { name: town, bathymetry: town.asc }
