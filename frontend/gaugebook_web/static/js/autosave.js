// Saves one change after another, never two at once, and tries again when the server was out of reach.
const PAUSE = 400;
const RETRY = 5000;

export class Autosave {
  constructor(save, onState) {
    Object.assign(this, { save, onState, dirty: false });
  }

  get isPending() {
    return this.dirty || Boolean(this.running);
  }

  touch() {
    this.dirty = true;
    this.onState("Saving…");
    this.later(PAUSE);
  }

  later(delay) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush().catch(() => {}), delay);
  }

  /** Resolves once all that was typed is on the server. */
  flush() {
    this.running ??= this.drain().finally(() => (this.running = undefined));
    return this.running;
  }

  async drain() {
    try {
      while (this.dirty) {
        this.dirty = false;
        await this.save();
      }
      this.onState("Saved");
    } catch (error) {
      this.dirty = true;
      this.onState("Not saved", error);
      if (![409, 412, 413, 422].includes(error.status)) this.later(RETRY);
      throw error;
    }
  }
}
