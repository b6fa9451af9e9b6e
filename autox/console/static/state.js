// What every view may need: the latest status, and the listing, which lasts as long as the venue runs.

export const venue = { status: null, listing: null, live: false };

export const membersIn = (...roles) =>
  venue.listing.members.filter(({ role }) => roles.includes(role)).map(({ name }) => name);

// Asks for the page to be read and drawn again at once.
export const refresh = () => dispatchEvent(new Event("refresh"));
