// ESLint lints one file at a time on one thread. In a run over a large project, another thread works ahead of it.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { PluginOptions } from "../session/options.js";
import type { Message } from "./messages.js";

export interface Job {
  cwd: string;
  options: PluginOptions;
  files: string[];
}

export interface Result {
  file: string;
  text: string;
  messages: Message[];
}

/** Lints files as they are on disk. Nobody waits for it: what it has not reached is done by the one who asks. */
export class LookAhead {
  private readonly results = new Map<string, Result>();
  /** A flag for each file of the job, which the thread reads. */
  private readonly done: Uint8Array;
  private readonly places: Map<string, number>;
  private readonly port: MessagePort;
  private readonly worker: Worker;

  constructor(job: Job) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.done = new Uint8Array(new SharedArrayBuffer(job.files.length));
    this.places = new Map(job.files.map((file, at) => [file, at]));
    const settings = { workerData: { job, port: port2, done: this.done }, transferList: [port2] };
    // The main thread meets the same error when it comes to that file, and reports it.
    this.worker = new Worker(require.resolve("./look-ahead-thread.js"), settings).on("error", () => {});
    this.worker.unref();
  }

  /** The messages for this text of a file, if they are ready. */
  messagesOf(file: string, text: string): Message[] | undefined {
    for (let received; (received = receiveMessageOnPort(this.port));) {
      const result: Result = received.message;
      this.results.set(result.file, result);
    }
    const result = this.results.get(file);
    return result?.text === text ? result.messages : undefined;
  }

  /** Spares the thread a file that is done, so that it gets ahead sooner. */
  passOver(file: string): void {
    if (this.places.has(file)) this.done[this.places.get(file)!] = 1;
  }

  /** Forgets all results, for good. */
  stop(): void {
    void this.worker.terminate();
    this.port.close();
    this.results.clear();
  }
}
