/** A library that is loaded when a solver first needs it, so that other work never pays for it. */
export class OnDemand<Library> {
  readonly #import: () => Promise<Library>;
  #library?: Library;

  constructor(load: () => Promise<Library>) {
    this.#import = load;
  }

  readonly load = async (): Promise<void> => {
    this.#library ??= await this.#import();
  };

  get library(): Library {
    if (!this.#library) throw new Error("A solver's steps were run before its load().");
    return this.#library;
  }
}

export const optimizationJs = new OnDemand(async () => (await import('optimization-js')).default);
