/** @format email */
type Email = string;

export interface Booking {
  id: number;
  guest: Email;
  from: Date;
  nights: number;
  extras: Set<"breakfast" | "parking">;
  /** @writeOnly */
  doorCode: string;
}

export class Desk {
  readonly #bookings: Booking[] = [];

  /**
   * Books a room.
   * @param guest Who stays.
   * @param from The time of arrival.
   * @param nights How long. @minimum 1 @asType integer
   */
  async book(guest: Email, from: Date, nights = 2): Promise<Booking> {
    const id = this.#bookings.length + 1;
    const booking: Booking = {
      id,
      guest,
      from,
      nights,
      extras: new Set(["breakfast"]),
      doorCode: `${4700 + id}`,
    };
    this.#bookings.push(booking);
    return booking;
  }

  /** Lists the bookings of a guest. */
  find(guest: Email): Booking[] {
    return this.#bookings.filter((booking) => booking.guest === guest);
  }

  /** @hidden */
  clear(): void {
    this.#bookings.length = 0;
  }
}
