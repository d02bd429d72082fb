import type { Decimal } from "decimal.js";
import type { DateTime } from "luxon";

export interface SignUp {
  /** @trim @lowercase @format email */
  email: string;
  /** @minLength 8 */
  password: string;
  /** @rule samePassword */
  repeated: string;
  /** @asType integer @minimum 18 */
  age?: number;
}

export interface Guest {
  id: number;
  email: string;
  /** @writeOnly */
  passwordHash: string;
}

export interface NewBooking {
  guestId: number;
  from: DateTime;
  /** @rule afterFrom */
  until: DateTime;
  perNight: Decimal;
}

export interface Booking extends Omit<NewBooking, "guestId"> {
  guest: Guest;
  total: Decimal;
}

export interface BookingQuery {
  /** @asType integer @minimum 1 @maximum 100 @default 20 */
  limit: number;
  minTotal?: Decimal;
}

export interface Photo {
  /** @trim @maxLength 80 */
  caption?: string;
  /** @default false */
  isPublic: boolean;
  /** @rule image */
  file: File;
}
