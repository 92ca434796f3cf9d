/** A refusal with its status and JSON body. */
export class HttpError extends Error {
  readonly status: number;
  readonly body: { error: string; message: string; line?: number; field?: string };

  constructor(status: number, error: string, message: string, where: { line?: number; field?: string } = {}) {
    super(message);
    this.status = status;
    this.body = { error, message, ...where };
  }
}
