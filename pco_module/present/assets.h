/* The files of assets/, embedded by CMakeLists.txt. */
#ifndef PCO_PRESENT_ASSETS_H
#define PCO_PRESENT_ASSETS_H

extern const char ASSET_PAGE_HTML[];
extern const char ASSET_PAGE_CSS[];
extern const char ASSET_PLAYER_HTML[];
extern const char ASSET_PLAYER_JS[];

#endif
