packages:
  - libs/*
  - services/*
  - deploy
  - examples
  - test

# Every native dependency ships prebuilt binaries, so no install script needs to run.
onlyBuiltDependencies: []
# npm installs into node_modules first when it builds from a git URL.
confirmModulesPurge: false
updateNotifier: false
