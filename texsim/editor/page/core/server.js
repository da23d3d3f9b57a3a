// Talking to the server. Addresses are relative, and so carry the token.

import { Refusal, set, state } from "./state.js";

const STOPPED = "The editor's server is not answering.";
/** Bytes of files in one request. Base 64 adds a third, and the server takes 32 MB. */
const LARGEST_FILES = 23e6;

async function post(address, body, signal) {
  const request = { method: "POST", body: JSON.stringify(body), signal };
  const response = await fetch(address, request).catch(() => null);
  // One that was started again has another token.
  const offline = !response || response.status === 403;
  if (offline !== state.offline && !signal?.aborted) set({ offline });
  if (offline) throw new Refusal(STOPPED);
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

function accepted(answer) {
  if (answer?.refused) throw new Refusal(answer.refused);
  return answer;
}

export async function ask(name, body = {}) {
  return accepted(await (await post(`ask/${name}`, body)).json());
}

/** Run a job, telling `hear` its news. Aborting `signal` cancels it, and the result is null. */
export async function runJob(name, body, hear, signal) {
  try {
    const response = await post(`job/${name}`, body, signal);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    const ended = () => ({ done: true });
    let rest = "";
    for (;;) {
      const { value, done } = await reader.read().catch(ended);
      if (done) throw new Refusal(STOPPED);
      const lines = (rest + value).split("\n");
      rest = lines.pop();
      for (const news of lines.map((line) => accepted(JSON.parse(line)))) {
        if (signal.aborted) return null;
        hear(news);
        if (news.done) return news;
      }
    }
  } catch (error) {
    if (signal.aborted) return null;
    throw error;
  }
}

/** The user's files, as the server takes them. */
export function packed(files) {
  if (files.reduce((sum, file) => sum + file.size, 0) > LARGEST_FILES) {
    throw new Refusal(`The editor takes files of up to ${LARGEST_FILES / 1e6} MB.`);
  }
  const read = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () =>
        resolve({ name: file.name, contents: reader.result.split(",")[1] ?? "" });
      reader.onerror = () => reject(new Refusal(`${file.name} cannot be read.`));
      reader.readAsDataURL(file);
    });
  return Promise.all(files.map(read));
}
