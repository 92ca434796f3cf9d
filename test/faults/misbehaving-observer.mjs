// A user's observer that never returns on a call named `hang`, and kills its process on one named `die`.
export default function misbehaving() {
  return {
    name: 'Misbehaving',
    remember({ event }) {
      while (event.name === 'hang');
      if (event.name === 'die') process.kill(process.pid, 'SIGKILL');
    },
    observe() {},
  };
}
