export const CHECKOUT = 'Fix rounding at checkout';
export const NOTES = 'Write the release notes';
export const EMPTY_STATES = 'Draw the empty states';
export const TOUR = 'Translate the welcome tour';
export const OFFLINE = 'Ship offline mode';
export const PHOTOS = 'Shrink the product photos';
export const KEYBOARD = 'Reach every control by keyboard';

export const TO_DO = [CHECKOUT, NOTES, EMPTY_STATES, TOUR];
export const IN_PROGRESS = [OFFLINE, PHOTOS];
export const CARD_COUNT = 9;

export const REFUNDS = 'Answer the refund requests';
/** The support team's card that has the same id as `NOTES`. */
export const BRIEFING = 'Brief the team on the release';
export const SUPPORT_TO_DO = [REFUNDS, 'Plan the holiday rota', BRIEFING];

/** The design team's archive: the board's three finished cards, and those before them. */
export const ARCHIVE_COUNT = 139;
export const BACKUPS = 'Rehearse restoring a backup';
/** The earliest finished card, whose id is `design-1`. */
export const SIGN_UP = 'Sketch the sign-up form';
