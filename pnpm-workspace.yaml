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

# Each hunk says what it mends, and has a test in libs/log/src/kafka. Both packages are bundled into dist/.
patchedDependencies:
  "@kafkajs/confluent-schema-registry@3.9.0": patches/@kafkajs__confluent-schema-registry@3.9.0.patch
  kafkajs@2.2.4: patches/kafkajs@2.2.4.patch
