import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import type { DateTime } from "luxon";
import { validatorOf } from "schema-of/validate";
import { day, money } from "./codecs.js";
import { signUp } from "./sign-up.js";
import type { Booking, BookingQuery, Guest, NewBooking, Photo } from "./types.js";

const rules = {
  afterFrom: (until: DateTime, { from }: { from: DateTime }) => until > from || "must be after the arrival",
  image: (file: File) => file.type.startsWith("image/") || "must be an image",
};

const newBooking = validatorOf<NewBooking>({ decode: true, codecs: [money, day], rules });
const query = validatorOf<BookingQuery>({
  decode: true,
  codecs: [money],
  lenient: true,
  defaults: true,
  strip: true,
});
const photo = validatorOf<Photo>({ decode: true, lenient: true, defaults: true, rules });

// `encode` sends the declared members alone, and under this context none that is @writeOnly.
const guestReply = validatorOf<Guest, "passwordHash">({ decode: true, context: "read" });
const bookingReply = validatorOf<Booking, "passwordHash">({
  decode: true,
  codecs: [money, day],
  rules,
  context: "read",
});

export function createApp(hash: (password: string) => Promise<string>) {
  const guests: Guest[] = [];
  const bookings: Booking[] = [];

  return new Hono()
    .post("/guests", sValidator("json", signUp.en), async (c) => {
      const { email, password } = c.req.valid("json");
      const passwordHash = await hash(password);
      const guest = { id: guests.length + 1, email, passwordHash };
      guests.push(guest);
      return c.json(guestReply.encode(guest), 201);
    })
    .post("/bookings", sValidator("json", newBooking), (c) => {
      const given = c.req.valid("json");
      const guest = guests.find(({ id }) => id === given.guestId);
      if (!guest) return c.json({ message: "There is no such guest." }, 404);
      const booking = {
        ...given,
        guest,
        total: given.perNight.times(given.until.diff(given.from, "days").days),
      };
      bookings.push(booking);
      return c.json(bookingReply.encode(booking), 201);
    })
    .get("/bookings", sValidator("query", query), (c) => {
      const { limit, minTotal = 0 } = c.req.valid("query");
      const found = bookings.filter(({ total }) => total.gte(minTotal)).slice(0, limit);
      return c.json(found.map(bookingReply.encode));
    })
    .post("/photos", sValidator("form", photo), (c) => {
      const { caption, isPublic, file } = c.req.valid("form");
      return c.json({ caption, isPublic, name: file.name, bytes: file.size }, 201);
    });
}
