// The floor for recording a call and asking for feedback: a POST that is synced to disk, and an empty GET.
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

const file = await open('log', 'a');

createServer(async (request, response) => {
  if (request.method === 'POST') {
    await file.write(await buffer(request));
    await file.datasync();
  }
  response.end('{}');
}).listen(Number(process.argv[2]), '127.0.0.1', () => console.log('ready'));
